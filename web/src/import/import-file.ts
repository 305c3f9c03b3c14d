import { ImportPlanDocument, type ImportPlanInput, type ImportResultFragment } from "../api/generated/operations.ts";
import { request } from "../api/request.ts";

const MOST_MEBIBYTES = 20;

export type ImportChoices = Omit<ImportPlanInput, "fileName" | "contentBase64" | "moreFiles">;

export function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split("base64,")[1] ?? "");
    // Browsers refuse a folder, and a file that has changed since it was chosen.
    reader.onerror = () => reject(new Error("The file cannot be read. If it has changed, choose it again."));
    reader.readAsDataURL(file);
  });
}

export async function importFiles(files: File[], choices: ImportChoices): Promise<ImportResultFragment> {
  if (files.reduce((bytes, { size }) => bytes + size, 0) > MOST_MEBIBYTES * 2 ** 20) {
    throw new Error(
      `${files.length > 1 ? "The files together are" : "The file is"} larger than ${MOST_MEBIBYTES} MiB. Import the plan with some of its jobs, and add the rest from other files.`,
    );
  }
  const [first, ...moreFiles] = await Promise.all(
    files.map(async (file) => ({ fileName: file.name, contentBase64: await base64Of(file) })),
  );
  const input = { ...choices, ...first, moreFiles };
  return (await request(ImportPlanDocument, { input })).importPlan;
}
