/** Whether each section is open, by its title. */
type Folds = Record<string, boolean | undefined>;

declare function acquireVsCodeApi(): { getState(): Folds | undefined; setState(state: Folds): void };

// The text of this function runs in the preview, so it may use nothing else from this bundle.
function adaptReport(): void {
  function keepFolds(): void {
    const editor = acquireVsCodeApi();
    for (const section of document.querySelectorAll('details')) {
      const title = section.querySelector('summary')?.textContent ?? '';
      section.open = editor.getState()?.[title] ?? section.open;
      section.addEventListener('toggle', () => editor.setState({ ...editor.getState(), [title]: section.open }));
    }
  }

  // A picture shrinks to fit beside the text, and scrolls only when its words would get too small.
  function fitPictures(): void {
    const smallestScale = 0.6;
    for (const picture of document.querySelectorAll<SVGSVGElement>('svg:not([viewBox])')) {
      const width = picture.width.baseVal.value;
      picture.setAttribute('viewBox', [0, 0, width, picture.height.baseVal.value].join(' '));
      picture.style.maxWidth = `max(100%, ${String(width * smallestScale)}px)`;
      picture.style.height = 'auto';
    }
  }

  // The report asks for the system's theme, which need not be the editor's.
  function followTheme(): void {
    const darkRules = [...document.styleSheets]
      .flatMap(sheet => [...sheet.cssRules])
      .filter(rule => rule instanceof CSSMediaRule)
      .filter(rule => rule.conditionText.includes('prefers-color-scheme: dark'));
    const apply = () => {
      const isDark = !document.body.dataset.vscodeThemeKind?.endsWith('light');
      for (const rule of darkRules) {
        rule.media.mediaText = isDark ? 'all' : 'not all';
      }
    };
    new MutationObserver(apply).observe(document.body, { attributes: true });
    apply();
  }

  keepFolds();
  followTheme();
  fitPictures();
  new MutationObserver(fitPictures).observe(document.body, { childList: true, subtree: true });
}

export const pageScript = `addEventListener('DOMContentLoaded', ${adaptReport.toString()});`;
