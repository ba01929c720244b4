/** What a plan may ask of `instances`. Without settings, matching and saturation take turns. */
export interface InstancesSettings {
  /**
   * With `matching`, saturation has no part. With `saturation`, the search begins only once that has found a classical
   * proof, and the two then take turns.
   */
  readonly source: "matching" | "saturation";
}
