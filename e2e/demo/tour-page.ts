/** Runs inside the built demo, in a browser that has no driver: opens a file, filters it, and exports it in each format. */

/** `files` has the bytes of each download by its name. `failure` is why the tour ended early, or what the page threw. */
export type TourResult = { rowCount: string; files: Record<string, number[]>; failure: string | null };

const PATIENCE: number = 60_000;

export async function postTour(xml: string, address: string): Promise<void> {
  const result: TourResult = { rowCount: '', files: {}, failure: null };
  const fail = (error: unknown): void => {
    result.failure ??= String(error);
  };
  addEventListener('error', ({ message }) => fail(message));
  addEventListener('unhandledrejection', ({ reason }) => fail(reason));
  await tour(xml, result).catch(fail);
  await fetch(address, { method: 'POST', body: JSON.stringify(result) });
}

async function tour(xml: string, result: TourResult): Promise<void> {
  const transfer = new DataTransfer();
  transfer.items.add(new File([xml], 'tour.xml'));
  Object.assign(await find('input[type=file]'), { files: transfer.files }).dispatchEvent(new Event('change'));
  await find('.row-count.final');
  await set('[type=search]', 'tromsø');
  (await find('button', 'Add filter')).click();
  await set('.condition select:has([value=over])', 'over');
  await set('.condition [aria-label=Value]', '1,000');
  await find('.records td', '1002.5');
  result.rowCount = (await find('.row-count.final', 'match')).textContent ?? '';
  for (const format of ['CSV', 'Excel', 'JSON Lines']) {
    const download = nextDownload();
    (await find('button:not([aria-disabled=true])', `Export ${format}`)).click();
    const { download: name, href } = await download;
    result.files[name] = [...new Uint8Array(await (await fetch(href)).arrayBuffer())];
    await find('.export-status.done', name);
  }
}

/** Takes the link in place of the browser, which would save it where no test can look. */
function nextDownload(): Promise<HTMLAnchorElement> {
  return new Promise((resolve, reject) => {
    setTimeout(
      () => reject(new Error(`No download: ${document.querySelector('.export-status')?.textContent}`)),
      PATIENCE,
    );
    HTMLAnchorElement.prototype.click = function (this: HTMLAnchorElement): void {
      resolve(this);
    };
  });
}

async function set(selector: string, value: string): Promise<void> {
  const control = Object.assign(await find(selector), { value });
  control.dispatchEvent(new Event(control instanceof HTMLSelectElement ? 'change' : 'input'));
}

async function find(selector: string, text: string = ''): Promise<HTMLElement> {
  for (const start = Date.now(); Date.now() - start < PATIENCE; ) {
    // The page draws what the last step has changed in a later task.
    await new Promise((resolve) => setTimeout(resolve, 20));
    const found = [...document.querySelectorAll<HTMLElement>(selector)].find((each) =>
      each.textContent?.includes(text),
    );
    if (found) return found;
  }
  throw new Error(
    `Found no ${selector} with "${text}" in: ${document.querySelector('.records')?.textContent?.slice(0, 1000)}`,
  );
}
