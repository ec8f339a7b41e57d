/** What `xmlfold` and `xmlfold/direct` both export, apart from the functions that choose where to parse. */
export { type InvalidValue, XmlError, type XmlErrorCode, type XmlWarning } from '../common/model/errors.ts';
export type {
  Declaration,
  XmlCdataEvent,
  XmlCommentEvent,
  XmlDoctypeEvent,
  XmlEndEvent,
  XmlEvent,
  XmlInstructionEvent,
  XmlStartEvent,
  XmlTextEvent,
} from '../common/model/events.ts';
export type { Outline, OutlineElement, XmlDocument, XmlElement, XmlNode, XmlRecord } from '../common/model/nodes.ts';
export type { Limits } from '../common/model/settings.ts';
export type { RowIndex } from '../common/wire/row-index.ts';
export type { Feed, JsonFeed } from './feeds/feed.ts';
export { toBlob } from './feeds/to-blob.ts';
export type { CsvOptions } from './options/csv-options.ts';
export type { ParseOptions, ParserOptions, Progress } from './options/options.ts';
export type { Parser, ZipEntry } from './parser.ts';
export type { XmlReader } from './reader.ts';
export { extract } from './records/extract.ts';
export {
  type BooleanOptions,
  type ConversionOptions,
  type DateOptions,
  type DayOptions,
  field,
  type NumberOptions,
} from './records/field.ts';
export type { RecordFeed, RecordOptions } from './records/record-feed.ts';
export { select } from './records/select.ts';
export type { Field, Infer, Shape, ShapeItem } from './records/shape.ts';
export type { QueryOptions } from './records/tree-host.ts';
export type { Chunk, Source } from './sources/source.ts';
export type { Column, Table } from './suggest/stored/table.ts';
export { toShape } from './suggest/stored/to-shape.ts';
export type { SuggestOptions } from './suggest-tables.ts';
export { toCsv } from './tables/to-csv.ts';
export type { OutlineOptions } from './trees/outline.ts';
export { textOf } from './trees/text-of.ts';
export { toElement } from './trees/to-element.ts';
export { type SerializeOptions, serialize } from './writing/serialize.ts';
export { serializeStream } from './writing/serialize-stream.ts';
