import js from '@eslint/js';
import { defineConfig } from 'eslint/config';

export default defineConfig(
  { ignores: ['bin', 'obj', 'Pages/vendor'] },
  js.configs.recommended,
  { rules: { 'curly': 'error', 'eqeqeq': 'error', 'no-sequences': 'error', 'no-unused-expressions': 'error' } },
  { files: ['**/*.mjs'], languageOptions: { globals: { process: 'readonly', URL: 'readonly' } } },
  {
    // The scripts of a page are joined into one scope. Only the type checker sees them together, so it finds unknown names.
    files: ['**/*.js'],
    languageOptions: { sourceType: 'script' },
    rules: {
      'no-undef': 'off',
      'no-unused-vars': ['error', { vars: 'local' }],
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({ property, message: 'Text must stay text.' })),
      ],
    },
  },
);
