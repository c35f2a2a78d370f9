import { basename, extname } from "node:path";
import { stemOf } from "../../paths/locate.ts";
import type { Sources } from "../sources.ts";

/** The log gives a name in quotes, or under LuaTeX bare, and breaks every line at 79 characters. */
const OPENED = /^\\openout\d+ = (?:`([^]{1,400}?)'\.|(.+?))\r?$/gm;
const RECORDED = /^OUTPUT (.+?)\r?$/gm;

/** How often TeX wrote each file during the build, by its log and its `-recorder` file. */
export class WrittenFiles {
  /** Whether either is there. LaTeX always writes some file. */
  readonly isKnown: boolean;
  #lists: string[][];

  /** `synctex` is the SyncTeX file's path. */
  constructor(sources: Sources, synctex: string) {
    const job = stemOf(synctex);
    // A build tool may have moved the PDF and the SyncTeX file away from the others.
    const aux = sources.ofProject().find(({ path }) => basename(path) === `${basename(job)}.aux`);
    const jobs = [...new Set([job, aux?.path.slice(0, -".aux".length) ?? job])];
    this.#lists = jobs.flatMap((job) => [
      namesIn(sources.readBeside(`${job}.log`), OPENED),
      namesIn(sources.readBeside(`${job}.fls`), RECORDED),
    ]);
    this.isKnown = this.#lists.some((names) => names.length > 0);
  }

  timesWritten(path: string): number {
    const spelled = path.replaceAll("\\", "/");
    const isIt = (name: string): boolean => spelled === name || spelled.endsWith(`/${name}`);
    return Math.max(...this.#lists.map((names) => names.filter(isIt).length));
  }
}

function namesIn(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), ([, one, other]) => {
    const name = (one ?? other).replace(/[\r\n"]/g, "").replaceAll("\\", "/")
      .replace(/^(\.\.?\/)+/, "");
    return extname(name) === "" ? `${name}.tex` : name;
  });
}
