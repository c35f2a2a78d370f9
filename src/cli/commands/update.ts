import { denoDisk } from "../../deno/disk.ts";
import { print } from "../../deno/output.ts";
import type { Build } from "../../document/build.ts";
import { SyncTexError, systemError } from "../../error.ts";
import { LF } from "../../format/bytes.ts";
import { decompress } from "../../format/decompress.ts";
import { Problems } from "../../format/problems.ts";
import { asWritten } from "../../format/resaved_text.ts";
import { parseMagnification, parseOffset } from "../../format/units.ts";
import { readChunks } from "../../paths/disk.ts";
import type { Arguments } from "../arguments.ts";
import { openBuild } from "../open_build.ts";
import { isCompressed, Replacement } from "../sharpen/replacement.ts";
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
    if (build.content.file.mark) {
      // Offsets replace the engine's, which are part of every coordinate by now.
      throw new SyncTexError(
        "invalid-argument",
        `Cannot update "${path}": it is sharpened, so its coordinates are final. ` +
          "Run TeX again, then update, then sharpen",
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

/** Replaces the file with a longer one, so an interruption loses nothing. */
async function append({ located: { path, facts } }: Build, lines: string[]): Promise<void> {
  const original = Deno.statSync(path);
  using replacement = await Replacement.begin(path);
  await replacement.write(withLines(path, lines), isCompressed(path));
  // The file's date is the build's, against which sources count as edited.
  await replacement.commit(original, new Date(facts.modified), () => {
    if (denoDisk.stat(path)?.signature === facts.signature) return;
    throw new SyncTexError(
      "io",
      `"${path}" changed during the update, so it was left alone. Try again`,
    );
  });
}

async function* withLines(path: string, lines: string[]): AsyncGenerator<Uint8Array> {
  let lastByte: number | undefined;
  const data = decompress(() => readChunks(denoDisk, path), new Problems());
  for await (const chunk of await asWritten(data)) {
    lastByte = chunk.at(-1) ?? lastByte;
    yield chunk.slice();
  }
  yield new TextEncoder().encode(`${lastByte === LF ? "" : "\n"}${lines.join("\n")}\n`);
}
