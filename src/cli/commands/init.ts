import { type Command, Option } from 'commander';
import { shellWord } from '../../analysis/words.js';
import { methodNames } from '../../design/methods/index.js';
import type { Design } from '../../design/schema.js';
import { examples } from '../options.js';
import { printResult, table } from '../print.js';
import { type StarterDesign, starterDesign } from '../../scaffold/starter/starter-design.js';
import { type StarterRoom, starterRooms } from '../../scaffold/starter/starter-rig.js';
import { saveStarters } from '../../scaffold/starter/save.js';

interface Options {
  output: string;
  method?: Design['method'];
  room?: StarterRoom;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description('write a starter design for a folder of clips, and a starter rig')
    .argument('<folder>', 'the clips, which are left as they are')
    .option('-o, --output <dir>', 'the folder for design.yaml and rig.yaml', '.')
    .addOption(new Option('--method <name>', 'the test method').choices(methodNames))
    .addOption(
      new Option(
        '--room <kind>',
        'the rig: no hardware (the default), or a television and USB number pads',
      ).choices(Object.keys(starterRooms)),
    )
    .addHelpText('after', examples('init clips', 'init /mnt/clips --method dscqs -o my-test'))
    .action(run);
}

const offer =
  '\nThat rig needs no hardware. For a television and USB number pads, use --room television.';

async function run(folder: string, options: Options): Promise<void> {
  const starter = await starterDesign(folder, options.output, options);
  const { design, rig, rigWritten } = saveStarters(options.output, starter, options.room);
  const { guesses, leftOut, toEncode, toDecode } = starter;
  const prepare = `  greyroom prepare ${shellWord(design)}${toEncode ? ' --encode' : ''}`;
  const sources = starter.sources.map(({ name, reference, clips }) => ({
    name,
    reference: reference ?? null,
    conditions: [...clips].map(([name, clip]) => ({ name, clip })),
  }));
  printResult(options, { design, rig, rigWritten, sources, guesses, leftOut }, () =>
    [
      `Wrote ${design}${rigWritten ? ` and ${rig}` : `, and kept the ${rig} that was there`}.`,
      ...findings(starter),
      '\nNext:',
      ...(toEncode || toDecode ? [prepare] : []),
      ...(rigWritten && options.room === 'television'
        ? [
            `  greyroom keypads learn --rig ${shellWord(rig)}`,
            `  greyroom doctor ${shellWord(design)} --rig ${shellWord(rig)}`,
            `  greyroom selftest --rig ${shellWord(rig)} --mode ${starter.mode}`,
          ]
        : []),
      `  greyroom check ${shellWord(design)} --rig ${shellWord(rig)}`,
      ...(rigWritten && !options.room ? [offer] : []),
    ].join('\n'),
  );
}

function findings({ sources, guesses, leftOut }: StarterDesign): string[] {
  const rows = sources.map(({ name, reference = '–', clips }) => [
    name,
    reference,
    [...clips.keys()].join(', '),
  ]);
  const unmatched = ['\nLeft out, for want of a reference or of a clip to go with it:'];
  return [
    '\nGuessed from the names. Please look it over:\n',
    table([['source', 'reference', 'conditions'], ...rows]),
    '',
    ...guesses,
    ...(leftOut.length > 0 ? [...unmatched, ...leftOut.map((path) => `  ${path}`)] : []),
  ];
}
