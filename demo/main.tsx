/** The demo page, from top to bottom. It uses nothing of xmlfold but the public entry. */
import { type JSX, render } from 'preact';
import logo from './logo.svg';
import { Explorer } from './open/explorer.tsx';
import { Workspace } from './open/workspace.ts';
import { Playground } from './playground/playground.tsx';
import { RaceSection } from './race/race-section.tsx';

render(<Page workspace={new Workspace()} />, document.getElementById('app') as HTMLElement);

function Page({ workspace }: { workspace: Workspace }): JSX.Element {
  const openFile = workspace.current.value;
  return (
    <>
      <header class="masthead">
        <span class="brand">
          <img src={logo} alt="" width="26" height="26" />
          xmlfold
        </span>
        <nav aria-label="Sections">
          <a href="#explore">Explore</a>
          <a href="#playground">Playground</a>
          <a href="#race">Race</a>
        </nav>
      </header>
      <main>
        <Explorer workspace={workspace} />
        <Playground />
        <RaceSection openFile={openFile} />
      </main>
      <footer>
        This page is built on xmlfold, a streaming XML parser for the browser.{' '}
        <a href="licenses.txt">Licences of the code in it</a>
      </footer>
    </>
  );
}
