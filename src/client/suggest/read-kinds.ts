/** Reads the source again, with the caller's options but none of their callbacks. */
import type { Feed } from '../feeds/feed.ts';
import type { Kinds } from '../records/record-feed.ts';

export type ReadKinds = (kinds: Kinds) => Feed<{ kind: string; record: Record<string, unknown> }>;
