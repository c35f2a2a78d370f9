import type { BuildFacts } from "../document/project.ts";
import { SyncTexError, type SyncTexErrorCode } from "../error.ts";
import { quietly, regularFile } from "../paths/disk.ts";
import { stemOf, type Target } from "../paths/locate.ts";

/** Copying a folder dates its files closer together than this. A run of TeX takes longer. */
const COPYING_MS = 100;

export function refusal(
  { located }: Pick<BuildFacts, "located">,
  code: SyncTexErrorCode,
  cause: string,
): SyncTexError {
  return new SyncTexError(code, `Cannot sharpen "${located.path}": ${cause}`);
}

/** Throws unless the build is whole, and its PDF is there to be read. */
export function checkSharpenable(build: BuildFacts, target: Target): void {
  const { host: { disk }, content: { file, isSharpened } } = build;
  checkLatest(build, target);
  if (!file.complete) {
    throw refusal(build, "incomplete", "it is cut off. Let TeX run to its end first");
  }
  if (file.mark && !isSharpened) {
    const cause = `it is in format ${file.mark.version}, which is not known here. Run TeX again`;
    throw refusal(build, "invalid-argument", cause);
  }
  const pdf = regularFile(disk, target.pdf);
  if (!pdf) throw refusal(build, "not-found", `its PDF, "${target.pdf}", is missing`);
  // On the DVI route the records are ready while the last build's PDF is still there.
  const { output } = file.header;
  const dvi = (output === "dvi" || output === "xdv") &&
    regularFile(disk, `${stemOf(build.located.path)}.${output}`);
  if (dvi && dvi.modified > pdf.modified + COPYING_MS) {
    const cause = `the PDF is of another build: it is older than the ${output.toUpperCase()} file`;
    throw refusal(build, "other-build", `${cause}. Run the driver first`);
  }
}

/** Throws if TeX has begun, or finished, another build. */
export function checkLatest(build: Pick<BuildFacts, "located">, target: Target): void {
  if (target.isBusy(build.located)) {
    throw refusal(
      build,
      "other-build",
      "a build is under way, or was stopped. Let TeX run to its end",
    );
  }
  if (quietly(() => target.locate())?.facts.signature !== build.located.facts.signature) {
    throw refusal(build, "other-build", "a newer build has replaced it");
  }
}
