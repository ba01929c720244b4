export * from "../host/node/built.js";
