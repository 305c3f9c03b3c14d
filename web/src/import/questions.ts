/** By the input field that settles an ambiguous file. */
export const QUESTIONS: Record<string, { label: string; options: Record<string, string> }> = {
  decimalMark: { label: "1,500 means", options: { POINT: "Fifteen hundred", COMMA: "One and a half" } },
  dateOrder: { label: "03/04/2027 means", options: { DAY_FIRST: "3 April", MONTH_FIRST: "4 March" } },
  format: { label: "The text is a", options: { FLEXIBLE_JOB_SHOP: "Flexible job shop", JOB_SHOP: "Classic job shop" } },
  encoding: {
    label: "The file’s characters are",
    options: {
      "windows-1252": "Western European (Windows-1252)",
      "windows-1250": "Central European (Windows-1250)",
      "windows-1251": "Cyrillic (Windows-1251)",
      "windows-1253": "Greek (Windows-1253)",
      "windows-1254": "Turkish (Windows-1254)",
      "windows-1255": "Hebrew (Windows-1255)",
      "windows-1256": "Arabic (Windows-1256)",
      "windows-1257": "Baltic (Windows-1257)",
      "windows-874": "Thai (Windows-874)",
      shift_jis: "Japanese (Shift JIS)",
      gb18030: "Simplified Chinese (GB 18030)",
      big5: "Traditional Chinese (Big5)",
      "euc-kr": "Korean (EUC-KR)",
    },
  },
};
