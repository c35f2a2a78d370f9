import assert from "node:assert/strict";
import { Reference } from "../support/libsynctex.ts";
import { fixtureIndex, fixturePath, PAPERS } from "../support/project.ts";

/** The reference's defects: LuaTeX's vboxes are given by their top, and `\mag` moves the margin. */
const CORRECTIONS: Record<string, { luatex?: boolean; shift?: number }> = {
  "lualatex": { luatex: true },
  "mag-xetex": { shift: -72 },
  "mag-dviluatex": { luatex: true, shift: 72 },
};

// Not "luatex-forms", whose real page the reference loses.
for (
  const name of [
    ...PAPERS,
    "beamer",
    "chinese",
    "forms",
    "mag-pdftex",
    "mag-xetex",
    "mag-dviluatex",
  ]
) {
  Deno.test(`${name}: every box is where libsynctex2 has it, to 0.01 bp`, async () => {
    const index = await fixtureIndex(name);
    using reference = new Reference(fixturePath(name, ".pdf"));
    const { luatex = false, shift = 0 } = CORRECTIONS[name] ?? {};
    assert(index.pages.length > 0);
    for (const page of index.pages) {
      const ours = [...index.records(page)].filter(({ kind }) => kind.endsWith("box"));
      const theirs = [...reference.nodes(page)].filter(({ kind }) => /box( proxy)?$/.test(kind));
      assert(ours.length > 0);
      assert.equal(ours.length, theirs.length, `boxes on page ${page}`);
      ours.forEach((box, at) => {
        const { x, y, width, height, depth } = theirs[at];
        const expected = {
          x: x + shift,
          y: y + shift + (luatex && box.kind === "vbox" ? height : 0),
          width,
          height,
          depth,
        };
        for (const side of ["x", "y", "width", "height", "depth"] as const) {
          assert(
            Math.abs(box[side] - expected[side]) <= 0.01,
            `page ${page}, box ${at}, ${side}: ${box[side]}, not ${expected[side]}`,
          );
        }
      });
    }
  });
}
