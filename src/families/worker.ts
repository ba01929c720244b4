import { workerFor } from "../portfolio/worker.js";
import { familyOf } from "./index.js";

/** The entry of every thread in the pool. It lives here, since the portfolio imports no family. */
export default workerFor(familyOf);
