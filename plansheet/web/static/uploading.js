// Sending a file that the user chose.

import { ask, Refusal } from "./api.js";
import { state } from "./state.js";

export const refusal = (message, remedy) => new Refusal(422, { problems: [{ message, remedy }] });

/** Refused here too, since a browser cannot read an answer that comes before its upload ends. */
export async function upload(action, request, file) {
  const limit = state.start.upload_limit;
  if (file.size > limit) {
    throw refusal(
      `${file.name} is over the editor's limit of ${limit / 1e6} MB.`,
      "Cut it down to the site, or use the command line.",
    );
  }
  return ask(action, { ...request, name: file.name }, { upload: file });
}
