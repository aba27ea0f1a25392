const EXTENSIONS = [
  'wav wave bwf rf64 bw64 w64 aif aiff aifc caf au',
  'flac wv ape mp3 mp2 ogg oga opus m4a aac ac3 eac3 ec3 dts wma mka',
  'mp4 m4v mov mxf mkv webm avi mpg mts m2ts',
];

/** The names that a folder is searched for. A file that is named outright may have any. */
export const AUDIO_EXTENSION = new RegExp(`\\.(${EXTENSIONS.join(' ').replaceAll(' ', '|')})$`, 'i');
