// Steps run in the order of their names, and this one needs the built `setup-sdi`.
export const inputs = /^src\/picture\/native\//;

/** The native kernels, where they can be had. A packed package leaves them out. */
export async function build() {
  const { buildParts } = await import('../../dist/decklink/setup/build.js');
  const { kernelsPart } = await import('../../dist/picture/native-kernels.js');
  // Without them the WebAssembly ones give the same frames, and `doctor` names the remedy.
  if (kernelsPart.flags) await buildParts(['kernels']).catch(() => undefined);
}
