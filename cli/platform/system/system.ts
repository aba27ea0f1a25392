// All that the command knows of an operating system. Each has a file in this folder.

export interface System {
  /** Names the folder of the release's binaries that suit this machine. */
  readonly target: string;
  /** True if the plugins and the addon can be compiled here. */
  readonly builds: boolean;
  /** Where programs keep a user's settings, and their other files. */
  userFolders(): { readonly config: string; readonly data: string };
  /** Where hosts look for a user's plugins, by the file name of each. */
  pluginFolders(): Record<string, string>;
  /** Where hosts look for a user's VST3 presets, in a folder for each vendor and plugin. */
  vst3PresetFolder(): string;

  /** False if `*.flac` reaches the command as it was typed. */
  readonly shellExpandsWildcards: boolean;
  /** A name under which a program can open its standard input anew, at its start. */
  readonly standardInputPath?: string;
  /** The environment variable that names the folder for temporary files. */
  readonly temporaryVariable: string;
  /** Opens a file for direct I/O, which goes past the file cache. */
  readonly directFlag?: number;
  /** The names that a file can't have, beyond those with a slash. */
  readonly reservedNames?: RegExp;
  /** The errors that may only mean that another program has the file open. */
  readonly inUseCodes: readonly string[];

  /** Those that ask the command to stop. */
  readonly stopSignals: readonly NodeJS.Signals[];
  /** Ends this process with one of them that nothing listens for, so that its parent can tell why. */
  dieOf(signal: NodeJS.Signals): void;
}
