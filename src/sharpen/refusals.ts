import { awaitsDriver } from "../document/dvi_route.ts";
import type { BuildFacts } from "../document/project.ts";
import { SyncTexError, type SyncTexErrorCode } from "../error.ts";
import { quietly, regularFile } from "../paths/disk.ts";
import type { Target } from "../paths/locate.ts";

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
  if (!regularFile(disk, target.pdf)) {
    throw refusal(build, "not-found", `its PDF, "${target.pdf}", is missing`);
  }
  if (awaitsDriver(build, target)) {
    const kind = file.header.output!.toUpperCase();
    const cause = `the PDF is of another build: it is older than the ${kind} file`;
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
