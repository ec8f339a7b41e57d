import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { BUNDLED_PACKAGES, projectRoot } from './project.ts';
import { protocolVersion } from './version-plugin.ts';

const root = mkdtempSync(join(tmpdir(), 'xmlfold-version-'));
const manifests = BUNDLED_PACKAGES.map((name) => `node_modules/${name}/package.json`);
for (const path of ['src/client', 'src/common', 'src/worker', ...manifests]) {
  cpSync(join(projectRoot, path), join(root, path), { recursive: true });
}
afterAll(() => rmSync(root, { recursive: true }));

function changesVersion(file: string, edit = (text: string) => `${text};`) {
  const before = protocolVersion(root);
  writeFileSync(join(root, file), edit(readFileSync(join(root, file), 'utf8')));
  return protocolVersion(root) !== before;
}

test('the version does not depend on where the checkout is, or on its line ends', () => {
  expect(protocolVersion(root)).toBe(protocolVersion(projectRoot));
  expect(changesVersion('src/worker/index.ts', (text) => text.replace(/\r?\n/g, '\r\n'))).toBe(false);
});

test.each(['src/common/wire/protocol.ts', 'src/worker/service.ts', 'src/worker/scan/kernel/index.ts'])(
  'an edit of %s changes the version',
  (file) => expect(changesVersion(file)).toBe(true),
);

test('an upgrade of Comlink changes the version', () => {
  expect(changesVersion('node_modules/comlink/package.json', () => '{ "version": "99.0.0" }')).toBe(true);
});

test.each(['src/client/index.ts', 'src/worker/limits.test.ts'])('an edit of %s leaves the version', (file) =>
  expect(changesVersion(file)).toBe(false),
);
