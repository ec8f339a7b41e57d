name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - name: Fetch the W3C conformance suite
        shell: bash
        run: |
          mkdir "$RUNNER_TEMP/test-data"
          curl --fail --location --retry 3 https://www.w3.org/XML/Test/xmlts20130923.tar.gz | tar -xz -C "$RUNNER_TEMP/test-data"
      - run: npm test
        env:
          XMLFOLD_TEST_DATA: ${{ runner.temp }}/test-data
