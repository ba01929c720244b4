export * from "../host/node/file-faults.js";
