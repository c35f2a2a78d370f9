import { basename, dirname, extname, join } from "node:path";
import { SyncTexError, systemError } from "../error.ts";
import { type Disk, type FileFacts, regularFile } from "./disk.ts";
import { absolutePath, asOnDisk, realPathSoFar } from "./spelling.ts";

const SYNCTEX_SUFFIX = /\.synctex(\.gz)?(\(busy\))?(\.gz)?$/;
const BUSY_SUFFIXES = [".synctex(busy)", ".synctex.gz(busy)"];

/** The files of one build, as found at one moment. */
export interface Located {
  /** The SyncTeX file, in its real folder. */
  path: string;
  facts: FileFacts;
  /** The same for every way of naming this document, and from one build to the next. */
  identity: string;
}

/** A document as the caller named it: by its PDF, its DVI or its SyncTeX file. */
export class Target {
  /** Absolute, in the caller's spelling. */
  readonly output: string;
  #disk: Disk;
  #directory: string | undefined;

  /** `output` is absolute. A relative `directory` starts from its folder. */
  constructor(disk: Disk, output: string, directory?: string) {
    this.#disk = disk;
    this.output = absolutePath(disk, dirname(output), output);
    this.#directory = directory && absolutePath(disk, dirname(this.output), directory);
  }

  /** Where the PDF is, or would be. It may have been left in the build folder. */
  get pdf(): string {
    const name = extname(this.output).toLowerCase() === ".pdf"
      ? basename(this.output)
      : `${jobOf(this.output)}.pdf`;
    const beside = this.#within(dirname(this.output), name);
    if (!this.#directory || regularFile(this.#disk, beside)) return beside;
    const built = this.#within(this.#directory, name);
    return regularFile(this.#disk, built) ? built : beside;
  }

  /** The paths without a suffix at which the SyncTeX file may be. Each could be the identity. */
  stems(): string[] {
    const disk = this.#disk;
    const job = jobOf(this.output);
    const folders = [dirname(this.output), ...this.#directory ? [this.#directory] : []];
    const stems = folders.map((folder) => join(realPathSoFar(disk, folder), job));
    // A PDF is often a link into the build folder.
    const real = realPathSoFar(disk, this.output);
    return [...new Set([...stems, join(dirname(real), jobOf(real))])];
  }

  /** Finds the newest SyncTeX file, unless the caller named one. */
  locate(): Located | undefined {
    const stems = this.stems();
    const newest = this.#newest(stems) ??
      this.#newest(stems.flatMap((stem) => this.#lookalikes(stem)));
    if (!SYNCTEX_SUFFIX.test(this.output)) return newest;
    const path = this.#within(dirname(this.output), basename(this.output));
    const facts = this.#stat(path);
    return !facts?.isFile || newest?.path === path ? newest : { path, facts, identity: path };
  }

  locateOrThrow(): Located {
    const located = this.locate();
    if (!located) throw this.notFound();
    return located;
  }

  /** Whether an engine has begun a build since this one, and not yet finished it. */
  isBusy({ path, facts }: Located): boolean {
    return this.#busyFiles([stemOf(path)])
      .some((busy) => busy.modified >= facts.modified && busy.signature !== facts.signature);
  }

  notFound(): SyncTexError {
    const job = jobOf(this.output);
    const folders = [...new Set(this.stems().map((stem) => `"${dirname(stem)}"`))].join(" or ");
    const remedy = this.#busyFiles(this.stems()).length > 0
      ? "A build is running or was stopped: let TeX run to its end"
      : regularFile(this.#disk, this.output)
      ? "Run TeX with -synctex=1, or name the build folder if it is elsewhere (-d)"
      : "The output is missing too: let TeX finish with -synctex=1, or check the path or name the build folder (-d)";
    return new SyncTexError(
      "not-found",
      `No SyncTeX available for "${this.output}": ` +
        `there is no ${job}.synctex.gz or ${job}.synctex in ${folders}. ${remedy}`,
    );
  }

  #within(folder: string, name: string): string {
    return asOnDisk(this.#disk, join(realPathSoFar(this.#disk, folder), name));
  }

  #busyFiles(stems: string[]): FileFacts[] {
    return stems.flatMap((stem) =>
      BUSY_SUFFIXES.flatMap((suffix) => regularFile(this.#disk, stem + suffix) ?? [])
    );
  }

  #newest(stems: string[]): Located | undefined {
    let newest: Located | undefined;
    for (const stem of stems) {
      // Old engines keep the quotes around a job name with a space.
      const quoted = basename(stem).includes(" ")
        ? [join(dirname(stem), `"${basename(stem)}"`)]
        : [];
      for (
        const path of [stem, ...quoted].flatMap((name) => [`${name}.synctex.gz`, `${name}.synctex`])
      ) {
        const facts = this.#stat(path);
        if (facts?.isFile && (!newest || facts.modified > newest.facts.modified)) {
          const spelled = asOnDisk(this.#disk, path);
          newest = { path: spelled, facts, identity: spelled === path ? stem : stemOf(spelled) };
        }
      }
    }
    return newest;
  }

  /** The stem with its accents composed and decomposed, which Linux tells apart and people do not. */
  #lookalikes(stem: string): string[] {
    return ["NFC", "NFD"].map((form) => join(dirname(stem), basename(stem).normalize(form)));
  }

  #stat(path: string): FileFacts | undefined {
    try {
      return this.#disk.stat(path);
    } catch (error) {
      // No file can have such a name. On Windows, one with a quote is thrown as `ENOENT`.
      if (["ENOTDIR", "ENAMETOOLONG", "ENOENT"].includes(Object(error).code)) return undefined;
      throw systemError(`look for "${path}"`, error);
    }
  }
}

/** A SyncTeX file's path without its suffix, to which the build's other files add theirs. */
export function stemOf(synctex: string): string {
  return synctex.replace(SYNCTEX_SUFFIX, "");
}

/** TeX's `\jobname` for an output or SyncTeX file. */
export function jobOf(path: string): string {
  const name = basename(path);
  return SYNCTEX_SUFFIX.test(name) ? stemOf(name) : basename(name, extname(name));
}
