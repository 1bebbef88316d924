/** The language server reads the part after the hyphen, for a text that has no file name. */
export const lfLanguage = 'giotto-lf';
export const languages = ['giotto-tdl', 'giotto-xgiotto', 'giotto-easm', lfLanguage];

/** The files whose change on disk can change a project's report. */
export const projectFiles = '**/*.{tdl,xg,easm,lf,csproj,props,targets}';
