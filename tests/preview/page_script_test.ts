import assert from "node:assert/strict";
import { SCRIPT } from "../../src/preview/page_script.ts";
import { ROOT } from "../support/project.ts";

const PAGE = `${ROOT}/src/preview/page`;

Deno.test("the script has all that the page's modules declare and import", () => {
  const names = [...Deno.readDirSync(PAGE)].flatMap(({ name }) => {
    const source = Deno.readTextFileSync(`${PAGE}/${name}`);
    const declared = source.matchAll(
      /^(?:export )?(?:async )?(?:function|class|const|let) (\w+)/gm,
    );
    const imported = source.matchAll(/^import \{(.*?)\}/gms);
    return [...declared, ...imported].flatMap(([, list]) => list.match(/\w+/g)!);
  });
  assert(names.includes("start"));
  assert.deepEqual(names.filter((name) => !SCRIPT.includes(`\nconst ${name} = `)), []);
});
