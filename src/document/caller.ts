import type { Target } from "../paths/locate.ts";
import type { Mappings } from "../paths/path_map.ts";
import type { Viewpoint } from "../search/search.ts";

/** Who is asking. */
export interface Caller extends Viewpoint {
  target: Target;
  mappings: Mappings;
  /** Where relative input names start. Without it, they start from the project's folder. */
  cwd: string | undefined;
}
