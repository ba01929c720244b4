// The envelope of every certificate: docs/internals/certificate-format.md.
export const FORMAT_NAME = "gdprove-certificate";
export const FORMAT_VERSION = 1;
export const LAST_LINE = '"end"';
