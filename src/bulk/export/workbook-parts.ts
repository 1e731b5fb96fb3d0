// The XML around the cells of a workbook with one sheet (ECMA-376).

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const SPREADSHEET = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
/** The built-in number format "@". */
const TEXT_FORMAT = 49;
/** An address fits. */
const COLUMN_WIDTH = 46;

export const SHEET_PATH = "xl/worksheets/sheet1.xml";
/** Its place in `cellXfs`. */
export const TEXT_STYLE = 1;

const contentType = (path: string, kind: string): string =>
  `<Override PartName="/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`;

const relationships = (targets: Record<string, string>): string[] => [
  DECLARATION,
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">`,
  ...Object.entries(targets).map(
    ([kind, target], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIPS}/${kind}" Target="${target}"/>`,
  ),
  "</Relationships>",
];

/** The lines of each file but the sheet, by its path in the archive. */
export const FIXED_PARTS: Record<string, string[]> = {
  "[Content_Types].xml": [
    DECLARATION,
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    contentType("xl/workbook.xml", "sheet.main"),
    contentType(SHEET_PATH, "worksheet"),
    contentType("xl/styles.xml", "styles"),
    "</Types>",
  ],
  "_rels/.rels": relationships({ officeDocument: "xl/workbook.xml" }),
  "xl/workbook.xml": [
    DECLARATION,
    `<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIPS}">`,
    "<bookViews><workbookView/></bookViews>",
    '<sheets><sheet name="Names" sheetId="1" r:id="rId1"/></sheets>',
    "</workbook>",
  ],
  "xl/_rels/workbook.xml.rels": relationships({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
  "xl/styles.xml": [
    DECLARATION,
    `<styleSheet xmlns="${SPREADSHEET}">`,
    '<fonts count="1"><font><sz val="12"/><name val="Calibri"/></font></fonts>',
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
    '<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',
    `<xf numFmtId="${TEXT_FORMAT}" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>`,
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
    "</styleSheet>",
  ],
};

/** The header stays in view, and what is typed into an empty cell is text too. */
export const sheetStart = (columns: number): string =>
  [
    DECLARATION,
    `<worksheet xmlns="${SPREADSHEET}">`,
    '<sheetViews><sheetView workbookViewId="0">',
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>',
    "</sheetView></sheetViews>",
    `<cols><col min="1" max="${columns}" width="${COLUMN_WIDTH}" customWidth="1" style="${TEXT_STYLE}"/></cols>`,
    "<sheetData>",
  ].join("");

export const SHEET_END = "</sheetData></worksheet>";
