import { createHash } from 'node:crypto';
import { pageScript } from './pageScript';

const previewStyle = `
body { padding: 0; }
#giotto-notice {
  position: fixed; inset: auto 0 0; z-index: 1; padding: 8px 20px; font: 13px var(--vscode-font-family);
  color: var(--vscode-foreground); background: var(--vscode-inputValidation-warningBackground);
  border-top: 1px solid var(--vscode-inputValidation-warningBorder);
}`;

/**
 * The preview's HTML: a page of `giotto report`, or '' for none, with a notice over it unless that is ''.
 * Its policy allows no request, and no script but ours and those that the report's own policy lists by their hashes.
 */
export function previewPage(report: string, notice: string): string {
  const styles = [...report.matchAll(/<style>(.*?)<\/style>/gs)].map(style => style[1] ?? '');
  const policy = [
    "default-src 'none'",
    `script-src ${[hashOf(pageScript), ...scriptHashes(report)].join(' ')}`,
    `style-src ${[previewStyle, ...styles].map(hashOf).join(' ')}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];

  // A policy holds for what follows it. So ours comes first, and our script comes before the report's policy.
  return [
    '<!DOCTYPE html>',
    `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">`,
    `<style>${previewStyle}</style>`,
    `<script>${pageScript}</script>`,
    report.replace(/^<!DOCTYPE html>/i, ''),
    notice && `<div id="giotto-notice" role="status">${escapeText(notice)}</div>`,
  ].join('\n');
}

function scriptHashes(report: string): string[] {
  const allowed = /<meta http-equiv="Content-Security-Policy" content="[^"]*script-src ([^";]*)/.exec(report)?.[1];
  return allowed?.match(/'sha256-[A-Za-z0-9+/=]+'/g) ?? [];
}

// A browser makes the line ends uniform before it hashes.
function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text.replace(/\r\n?/g, '\n')).digest('base64')}'`;
}

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
