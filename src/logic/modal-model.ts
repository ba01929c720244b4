/** The worlds and accessibility of a modal model. */
export type ModalFrame = Record<string, unknown>;
