import { definePlugin } from "../../core/mod.ts";
import { channelParameter, isolate } from "./_channel.ts";

export default definePlugin({
  api: 1,
  kind: "texture",
  name: "vertex",
  description: "The colours that a mesh has at its vertices. It is white where there are none.",
  parameters: { channel: channelParameter },
  create: ({ channel }) => ({
    evaluate({ vertex }, out): void {
      if (!vertex.hasColor) out.fill(1);
      else if (channel === "a") out.fill(vertex.alpha);
      else isolate(channel, out.copy(vertex.color));
    },
  }),
});
