// Opens each of `pages` in a frame, and writes its verdict into this page.
/* exported showVerdicts */
"use strict";

/** @param {Record<string, string>} pages */
async function showVerdicts(pages) {
  for (const [name, html] of Object.entries(pages)) {
    const frame = Object.assign(document.createElement("iframe"), { srcdoc: html });
    document.body.append(frame);
    /** @type {string | undefined} */
    let verdict;
    while (!verdict) {
      await new Promise((resume) => setTimeout(resume, 20));
      verdict = frame.contentDocument?.title.match(/^(FAIL|PASS|CANNOT RUN) /)?.[1];
    }
    frame.replaceWith(`\nverdict ${name} ${verdict}\n`);
  }
}
