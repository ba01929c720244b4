export * from "../host/node/address-space.js";
