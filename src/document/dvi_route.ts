import { regularFile } from "../paths/disk.ts";
import { stemOf, type Target } from "../paths/locate.ts";
import type { BuildFacts } from "./project.ts";

/** Copying a folder dates its files closer together than this. A run of TeX takes longer. */
const COPYING_MS = 100;

/** On the DVI route the records are ready while the last build's PDF is still there. */
export function awaitsDriver(
  { host: { disk }, content, located }: BuildFacts,
  target: Target,
): boolean {
  const { output } = content.file.header;
  if (output !== "dvi" && output !== "xdv") return false;
  const written = regularFile(disk, `${stemOf(located.path)}.${output}`)?.modified ?? 0;
  return written > (regularFile(disk, target.pdf)?.modified ?? Infinity) + COPYING_MS;
}
