import { denoDisk } from "../../deno/disk.ts";
import { print, writeAllSync } from "../../deno/output.ts";
import type { Build } from "../../document/build.ts";
import { SyncTexError, systemError } from "../../error.ts";
import { isGzip, LF } from "../../format/bytes.ts";
import { decompress } from "../../format/decompress.ts";
import { Problems } from "../../format/problems.ts";
import { parseMagnification, parseOffset } from "../../format/units.ts";
import { quietly, readChunks } from "../../paths/disk.ts";
import type { Arguments } from "../arguments.ts";
import { openBuild } from "../open_build.ts";
import { BANNER, printJson } from "../results.ts";

export async function run(args: Arguments): Promise<number> {
  if (!args.has("json")) print(BANNER);
  // The manual's example ends with the DVI file's name, which is not used.
  args.allow(["output", "directory", "magnification", "x", "y"], { positionals: 1 });
  const lines = postScriptumLines(args);
  const build = await openBuild(args, () => false);
  const { path } = build.located;
  if (lines.length > 0) {
    if (!build.content.file.complete) {
      throw new SyncTexError(
        "incomplete",
        `Cannot update "${path}": the build stopped early. Let TeX run to its end first`,
      );
    }
    await append(build, lines).catch((error) =>
      Promise.reject(systemError(`update "${path}"`, error))
    );
  }
  if (args.has("json")) printJson({ file: path, appended: lines });
  else if (lines.length > 0) print(`SyncTeX: updating ${path}...... done.\n`);
  return 0;
}

function postScriptumLines(args: Arguments): string[] {
  const lines: string[] = [];
  const magnification = args.value("magnification");
  if (magnification !== undefined) {
    parseMagnification(magnification);
    lines.push(`Magnification:${magnification}`);
  }
  for (const axis of ["x", "y"] as const) {
    const offset = args.value(axis);
    if (offset === undefined) continue;
    const isBare = /[\d.]$/.test(offset);
    // The 2008 grammar would take a bare number for scaled points, which nobody means.
    if (parseOffset(offset) !== 0 && isBare) {
      throw args.error(`The offset "${offset}" needs a unit, as in ${offset}bp`);
    }
    lines.push(`${axis.toUpperCase()} Offset:${isBare ? "0sp" : offset}`);
  }
  return lines;
}

/** Writes the longer file beside the old one and renames it, so an interruption loses nothing. */
async function append({ located }: Build, lines: string[]): Promise<void> {
  const path = Deno.realPathSync(located.path);
  const { mode, uid, gid, atime, mtime } = Deno.statSync(path);
  const [start] = readChunks(denoDisk, path);
  const plain = ReadableStream.from(withLines(path, lines));
  const data = isGzip(start) ? plain.pipeThrough(new CompressionStream("gzip")) : plain;

  const temporary = `${path}.${crypto.randomUUID().slice(0, 8)}.tmp`;
  try {
    {
      using file = Deno.openSync(temporary, { write: true, createNew: true, mode: 0o600 });
      for await (const chunk of data) writeAllSync(file, chunk);
      // The file's date is the build's, against which sources count as edited.
      if (atime && mtime) file.utimeSync(atime, mtime);
      file.syncSync();
    }
    quietly(() => Deno.chownSync(temporary, uid, gid));
    if (mode !== null) Deno.chmodSync(temporary, mode);
    if (denoDisk.stat(path)?.signature !== located.facts.signature) {
      throw new SyncTexError(
        "io",
        `"${path}" changed during the update, so it was left alone. Try again`,
      );
    }
    Deno.renameSync(temporary, path);
  } finally {
    quietly(() => Deno.removeSync(temporary));
  }
}

async function* withLines(path: string, lines: string[]): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  let lastByte: number | undefined;
  for await (const chunk of decompress(() => readChunks(denoDisk, path), new Problems())) {
    lastByte = chunk.at(-1) ?? lastByte;
    yield chunk.slice();
  }
  yield new TextEncoder().encode(`${lastByte === LF ? "" : "\n"}${lines.join("\n")}\n`);
}
