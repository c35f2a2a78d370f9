import type { Target } from "../paths/locate.ts";
import type { OriginPairs } from "../paths/origins.ts";
import type { Mappings } from "../paths/path_map.ts";
import type { Buffers } from "../source/buffers.ts";

/** Who is asking. */
export interface Caller {
  target: Target;
  mappings: Mappings;
  /** Where relative input names start. Without it, they start from the project's folder. */
  cwd: string | undefined;
  /** Generated files and what each was made from, as absolute paths. */
  origins?: OriginPairs;
  buffers?: Buffers;
}
