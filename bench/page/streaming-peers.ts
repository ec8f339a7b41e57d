/** The streaming peers, on the main thread, each with references decoded and its optional work turned off. */
import EasySax from 'easysax';
import { Parser as HtmlParser } from 'htmlparser2';
import sax from 'sax';
import { SAXParser, SaxEventType, type Tag, type Text } from 'sax-wasm';
import { Parser as SaxenParser } from 'saxen';
import { SaxesParser } from 'saxes';
import type { Contender, Tally, Work } from './contender.ts';
import { feedBytes, feedText } from './feeding.ts';

export const streamingPeers: Record<string, Contender> = {
  easysax,
  saxes,
  saxen,
  htmlparser2,
  sax: saxJs,
  'sax-wasm': saxWasm,
};

const SAX_WASM_CHUNK = 65_536;
const PREDEFINED: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

let saxWasmModule: Promise<WebAssembly.Module> | undefined;

async function easysax(file: Blob, tally: Tally, work: Work): Promise<void> {
  // It decodes references by default.
  const parser = new EasySax();
  parser.on('startNode', (name, getAttributes) => {
    tally.start(name);
    const attributes = getAttributes();
    if (typeof attributes === 'object') tally.attributes(attributes);
  });
  parser.on('endNode', (name) => tally.touch(name));
  parser.on('textNode', (text) => tally.touch(text));
  parser.on('cdata', (text) => tally.touch(text));
  await feedText(file, work, (text) => parser.write(text));
  parser.end();
}

async function saxes(file: Blob, tally: Tally, work: Work): Promise<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  parser.on('opentag', ({ name, attributes }) => {
    tally.start(name);
    tally.attributes(attributes);
  });
  parser.on('closetag', ({ name }) => tally.touch(name));
  parser.on('text', (text) => tally.touch(text));
  parser.on('cdata', (text) => tally.touch(text));
  await feedText(file, work, (text) => parser.write(text));
  parser.close();
}

async function saxen(file: Blob, tally: Tally, work: Work): Promise<void> {
  const parser = new SaxenParser();
  parser.on('openTag', (name, getAttributes, decode) => {
    tally.start(name);
    const attributes = getAttributes();
    for (const key in attributes) {
      tally.touch(key);
      tally.touch(decode(attributes[key]));
    }
  });
  parser.on('closeTag', (name) => tally.touch(name));
  parser.on('text', (text, decode) => tally.touch(decode(text)));
  parser.on('cdata', (text) => tally.touch(text));
  await feedText(file, work, (text) => parser.write(text));
  parser.end();
}

async function htmlparser2(file: Blob, tally: Tally, work: Work): Promise<void> {
  const parser = new HtmlParser(
    {
      // These two spare it the attributes object that `onopentag` would have it build.
      onopentagname: (name: string): void => tally.start(name),
      onattribute(name: string, value: string): void {
        tally.touch(name);
        tally.touch(value);
      },
      onclosetag: (name: string): void => tally.touch(name),
      ontext: (text: string): void => tally.touch(text),
    },
    { xmlMode: true },
  );
  await feedText(file, work, (text) => parser.write(text));
  parser.end();
}

async function saxJs(file: Blob, tally: Tally, work: Work): Promise<void> {
  const parser = sax.parser(true, { position: false });
  parser.onopentag = ({ name, attributes }: sax.Tag | sax.QualifiedTag): void => {
    tally.start(name);
    tally.attributes(attributes as Record<string, string>);
  };
  parser.onclosetag = (name: string): void => tally.touch(name);
  parser.ontext = (text: string): void => tally.touch(text);
  parser.oncdata = parser.ontext;
  await feedText(file, work, (text) => parser.write(text));
  parser.close();
}

async function saxWasm(file: Blob, tally: Tally, work: Work): Promise<void> {
  // Its `CloseTag` event carries every text of the element, so a stack of names is the cheaper way to an end tag's name.
  const parser = new SAXParser(
    SaxEventType.OpenTag | SaxEventType.CloseTagSignal | SaxEventType.Text | SaxEventType.Cdata,
  );
  const open: string[] = [];
  saxWasmModule ??= WebAssembly.compileStreaming(fetch('/sax-wasm/sax-wasm.wasm'));
  await parser.prepareWasm(await saxWasmModule);
  parser.eventHandler = (type: number, detail: unknown): void => {
    if (type === SaxEventType.OpenTag) {
      const { name, attributes } = detail as Tag;
      tally.start(name);
      open.push(name);
      for (const attribute of attributes) {
        tally.touch(attribute.name.value);
        tally.touch(decodeReferences(attribute.value.value));
      }
    } else if (type === SaxEventType.CloseTagSignal) tally.touch(open.pop() ?? '');
    else if (type === SaxEventType.Text) tally.touch(decodeReferences((detail as Text).value));
    else tally.touch((detail as Text).value);
  };
  await feedBytes(file, work, (bytes) => {
    // A large chunk overruns its memory.
    for (let start = 0; start < bytes.length; start += SAX_WASM_CHUNK)
      parser.write(bytes.subarray(start, start + SAX_WASM_CHUNK));
  });
  parser.end();
}

/** sax-wasm leaves references to its caller. */
function decodeReferences(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(#?)(\w+);/g, (written: string, numeric: string, name: string): string =>
    numeric ? String.fromCodePoint(Number(`0${name}`)) : (PREDEFINED[name] ?? written),
  );
}
