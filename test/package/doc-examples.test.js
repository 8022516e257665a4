import assert from 'node:assert/strict';
import { it } from 'node:test';
import { exampleFaults, manualPages } from '../../scripts/doc-examples.js';

const text = `# A page

\`\`\`ts
import { inject } from 'aurelia-framework';
import { AuthService } from 'aurelia-signin';

const shared = 1;
@inject(AuthService)
class Login {
  constructor(readonly auth: AuthService) {}
}
\`\`\`

\`\`\`js
const notChecked = missing;
\`\`\`

- In a list:

  \`\`\`ts
  import type { AuthOptions } from 'aurelia-signin';
  const options: AuthOptions = { loginUrl: 7 };
  console.log(shared);
  \`\`\`

\`\`\`typescript
import { customElement } from 'aurelia';

@customElement('nav-bar')
class NavBar {
  size: number = 'large';
}
\`\`\`
`;

it("names the page and line of each type error in the manual's examples, and of nothing else", () => {
  const places = exampleFaults([{ name: 'docs/page.md', text }]).map((fault) => fault.split(': ', 2).join(' '));
  assert.deepEqual(places, ['docs/page.md:22 TS2322', 'docs/page.md:23 TS2304', 'docs/page.md:31 TS2322']);
});

it('lets a block import another of its page by the file name in its first line', () => {
  const block = (...lines) => ['```ts', ...lines, '```\n'].join('\n');
  const size = block('// src/size.ts', 'export const size = 1;');
  const main = block('// src/main.ts', "import { size } from './size';", 'const label: string = size;');
  assert.match(exampleFaults([{ name: 'docs/page.md', text: size + main }]).join(), /^docs\/page.md:8: TS2322[^,]+$/);
});

it('prints no async `configure`, in which the Aurelia CLI finds no modules', () => {
  const pages = manualPages().filter((page) => page.text.includes('async function configure'));
  assert.deepEqual(
    pages.map(({ name }) => name),
    [],
  );
});
