import { Buffer } from "node:buffer";

export interface SyntheticPage {
  text: string;
  /** More operators for the page's content. */
  drawing?: string;
  /** An image or a form that the page draws: the entries of its dictionary, and its data. */
  picture?: { entries: string; data: string; hasIndirectLength?: boolean };
}

/** A PDF written by hand, with nothing compressed. */
export function pdfOf(pages: SyntheticPage[]) {
  const objects = ["<</Type/Catalog/Pages 2 0 R>>", ""];
  const add = (object: string) => `${objects.push(object)} 0 R`;
  const stream = (entries: string, data: string, length = String(data.length)) =>
    add(`<<${entries}/Length ${length}>>\nstream\n${data}\nendstream`);
  const fonts = `/Font<</F ${add("<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>")}>>`;
  const kids = pages.map(({ text, drawing = "", picture }) => {
    const contents = stream(
      "",
      `BT /F 10 Tf 100 500 Td (${text}) Tj ET ${drawing}${picture ? " /P Do" : ""}`,
    );
    const length = picture?.hasIndirectLength ? add(String(picture.data.length)) : undefined;
    const pictures = picture
      ? `/XObject<</P ${stream(picture.entries, picture.data, length)}>>`
      : "";
    const resources = `/Resources<<${fonts}${pictures}>>`;
    return add(
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 600]${resources}/Contents ${contents}>>`,
    );
  });
  objects[1] = `<</Type/Pages/Count ${kids.length}/Kids[${kids.join(" ")}]>>`;

  let file = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<</Size ${
    objects.length + 1
  }/Root 1 0 R>>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + trailer, "latin1");
}
