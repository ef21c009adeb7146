/** The files of the download. bundle.py writes them in. */
declare const PARTS: import("./types.js").Part[];

/** What the scripts that load on demand leave for the page. */
declare var hpcodeEditor: import("./types.js").MakeEditor;
declare var hpcodeChart: import("./types.js").DrawChart;
