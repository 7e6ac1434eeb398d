import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeWhole } from '../../dist/common/files.js';
import { perSecond } from '../../dist/video/rate.js';
import {
  dpxField,
  fullHeaderBytes,
  genericHeaderBytes,
} from '../../dist/media/formats/dpx-header.js';

const dataOffset = 8192;
const rgbDescriptor = 50;
const bt709 = 6;

/** A big-endian 10-bit DPX file. `rgb` has R', G' and B' for each pixel in turn, from 0 to 1023. */
export function encodeDpx(format, rgb) {
  const pixels = format.width * format.height;
  const file = Buffer.alloc(dataOffset + pixels * 4);
  writeHeader(file, format);
  const words = new DataView(file.buffer, file.byteOffset + dataOffset);
  for (let i = 0; i < pixels; i++) {
    words.setInt32(i * 4, (rgb[i * 3] << 22) | (rgb[i * 3 + 1] << 12) | (rgb[i * 3 + 2] << 2));
  }
  return file;
}

/** Writes 000001.dpx and so on into a folder. */
export async function writeDpxSequence(folder, format, frames) {
  let number = 0;
  for await (const rgb of frames) {
    const file = join(folder, `${String(++number).padStart(6, '0')}.dpx`);
    await writeWhole(file, (path) => writeFile(path, encodeDpx(format, rgb)));
  }
}

function writeHeader(file, { width, height, rate }) {
  file.write('SDPX');
  file.write('V2.0', dpxField.version);
  file.write('Greyroom', dpxField.creator);
  file.writeUInt32BE(dataOffset, dpxField.dataOffset);
  file.writeUInt32BE(file.length, dpxField.fileSize);
  file.writeUInt32BE(genericHeaderBytes, dpxField.genericBytes);
  file.writeUInt32BE(fullHeaderBytes - genericHeaderBytes, dpxField.industryBytes);
  // All ones means that it is not encrypted.
  file.writeInt32BE(-1, dpxField.encryption);
  file.writeUInt16BE(1, dpxField.elements);
  file.writeUInt32BE(width, dpxField.width);
  file.writeUInt32BE(height, dpxField.height);
  file.writeUInt8(rgbDescriptor, dpxField.descriptor);
  file.writeUInt8(bt709, dpxField.transfer);
  file.writeUInt8(bt709, dpxField.colorimetry);
  file.writeUInt8(10, dpxField.depth);
  file.writeUInt16BE(1, dpxField.packing);
  file.writeUInt32BE(dataOffset, dpxField.elementOffset);
  file.writeFloatBE(rate ? perSecond(rate) : NaN, dpxField.filmRate);
}
