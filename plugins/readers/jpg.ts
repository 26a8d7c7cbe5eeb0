import { imageReader } from "./_image/formats.ts";
import { decode, DESCRIPTION } from "./_image/jpeg.ts";

export default imageReader("jpg", decode, DESCRIPTION);
