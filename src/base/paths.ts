export * from "../host/node/paths.js";
