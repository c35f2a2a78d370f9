// Debian's libsynctex2, the reference, as a black box.

const node = <Result extends string>(result: Result) =>
  ({ parameters: ["pointer"], result }) as const;

const { symbols: c } = Deno.dlopen("libsynctex.so.2", {
  synctex_scanner_new_with_output_file: {
    parameters: ["buffer", "pointer", "i32"],
    result: "pointer",
  },
  synctex_scanner_free: node("i32"),
  synctex_scanner_next_result: node("pointer"),
  synctex_display_query: { parameters: ["pointer", "buffer", "i32", "i32", "i32"], result: "i32" },
  synctex_edit_query: { parameters: ["pointer", "i32", "f32", "f32"], result: "i32" },
  synctex_sheet_content: { parameters: ["pointer", "i32"], result: "pointer" },
  synctex_node_child: node("pointer"),
  synctex_node_sibling: node("pointer"),
  synctex_node_isa: node("pointer"),
  synctex_node_get_name: node("pointer"),
  synctex_node_page: node("i32"),
  synctex_node_line: node("i32"),
  synctex_node_column: node("i32"),
  synctex_node_visible_h: node("f32"),
  synctex_node_visible_v: node("f32"),
  synctex_node_visible_width: node("f32"),
  synctex_node_visible_height: node("f32"),
  synctex_node_visible_depth: node("f32"),
  synctex_node_box_visible_h: node("f32"),
  synctex_node_box_visible_v: node("f32"),
  synctex_node_box_visible_width: node("f32"),
  synctex_node_box_visible_height: node("f32"),
  synctex_node_box_visible_depth: node("f32"),
});

export const cString = (text: string) => new TextEncoder().encode(`${text}\0`);
const textAt = (pointer: Deno.PointerValue) =>
  pointer ? Deno.UnsafePointerView.getCString(pointer) : "";

export class Reference {
  #scanner: Deno.PointerValue;

  constructor(pdf: string) {
    this.#scanner = c.synctex_scanner_new_with_output_file(cString(pdf), null, 1);
    if (!this.#scanner) throw new Error(`the reference cannot read ${pdf}`);
  }

  /** The search alone, for timing. Gives the first result's page, or 0. */
  forwardPage(input: Uint8Array<ArrayBuffer>, line: number) {
    return c.synctex_display_query(this.#scanner, input, line, 0, 0) > 0
      ? c.synctex_node_page(c.synctex_scanner_next_result(this.#scanner))
      : 0;
  }

  /** The search alone, for timing. Gives the first result's line, or 0. */
  inverseLine(page: number, x: number, y: number) {
    return c.synctex_edit_query(this.#scanner, page, x, y) > 0
      ? c.synctex_node_line(c.synctex_scanner_next_result(this.#scanner))
      : 0;
  }

  forward(input: string, line: number) {
    return this.#results(c.synctex_display_query(this.#scanner, cString(input), line, 0, 0)).map((
      result,
    ) => ({
      page: c.synctex_node_page(result),
      x: c.synctex_node_box_visible_h(result),
      y: c.synctex_node_box_visible_v(result) - c.synctex_node_box_visible_height(result),
      width: c.synctex_node_box_visible_width(result),
      height: c.synctex_node_box_visible_height(result) + c.synctex_node_box_visible_depth(result),
    }));
  }

  inverse(page: number, x: number, y: number) {
    return this.#results(c.synctex_edit_query(this.#scanner, page, x, y))
      .map((result) => ({
        input: textAt(c.synctex_node_get_name(result)),
        line: c.synctex_node_line(result),
        column: Math.max(c.synctex_node_column(result), 0) || null,
      }));
  }

  /** A page's nodes in file order, with the reference's name for each kind. */
  *nodes(page: number) {
    const stack = [c.synctex_sheet_content(this.#scanner, page)];
    while (stack.length > 0) {
      const node = stack.pop();
      if (!node) continue;
      stack.push(c.synctex_node_sibling(node), c.synctex_node_child(node));
      yield {
        kind: textAt(c.synctex_node_isa(node)),
        x: c.synctex_node_visible_h(node),
        y: c.synctex_node_visible_v(node),
        width: c.synctex_node_visible_width(node),
        height: c.synctex_node_visible_height(node),
        depth: c.synctex_node_visible_depth(node),
      };
    }
  }

  #results(count: number) {
    const results = [];
    for (let result; count > 0 && (result = c.synctex_scanner_next_result(this.#scanner));) {
      results.push(result);
    }
    return results;
  }

  [Symbol.dispose]() {
    c.synctex_scanner_free(this.#scanner);
  }
}
