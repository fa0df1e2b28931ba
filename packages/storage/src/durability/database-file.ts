/** The database file: a whole committed state. It is only ever replaced, never changed, so no frame may be torn. */
import type { Contents, Image } from '../contents.js';
import { ByteWriter } from '../format/bytes.js';
import { damaged, encodeFileHeader, encodeFrame, type FileHeader } from '../format/frames.js';
import { writeImage } from '../format/records.js';
import { type Disk, type DiskFile, installDraft, writeDraft } from './disk.js';
import { FrameReader } from './frame-reader.js';

/** Small enough that encoding one frame does not hold up other work for long. */
const FRAME_BODY_SIZE = 1 << 19;

export const newFileHeader = (): FileHeader => ({
  databaseId: Math.floor(Math.random() * 2 ** 32),
  lastFrame: 0,
});

/** The header, the frames, and an empty frame that marks the end. */
function* encodeDatabase(image: Image, header: FileHeader): Generator<Uint8Array> {
  const writer = new ByteWriter();
  let frameCount = 0;
  const endFrame = (): Uint8Array => encodeFrame(header.databaseId, ++frameCount, [writer.take()]);
  yield encodeFileHeader('database', header);
  for (const _ of writeImage(writer, image)) if (writer.length >= FRAME_BODY_SIZE) yield endFrame();
  if (writer.length > 0) yield endFrame();
  yield endFrame();
}

/** Gives the size of the file. */
export async function writeDatabaseFile(
  disk: Disk,
  path: string,
  image: Image,
  header: FileHeader,
): Promise<number> {
  let size = 0;
  const draft = await writeDraft(disk, path, path, async (file) => {
    for (const bytes of encodeDatabase(image, header)) {
      await file.write(bytes, size);
      size += bytes.length;
    }
  });
  await draft.close();
  await installDraft(disk, path);
  return size;
}

export async function readDatabaseFile(
  file: DiskFile,
  path: string,
  size: number,
  contents: Contents,
): Promise<FileHeader> {
  const reader = new FrameReader(file, path, size);
  const header = await reader.readHeader('database');
  for (let number = 1; ; number++) {
    const body = await reader.readFrame(number);
    if (body === null) throw damaged(path, reader.offset, 'a frame is cut short or has a wrong checksum');
    if (body.length === 0) break;
    reader.apply(body, contents);
  }
  if (reader.offset < size) throw damaged(path, reader.offset, 'there is data after the last frame');
  return header;
}
