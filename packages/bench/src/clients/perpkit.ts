import { perpkitOperations } from "./perpkit-operations.js";
import { serve } from "./worker.js";

serve(perpkitOperations());
