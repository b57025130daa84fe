import type { Engine } from "../../engine/engine.js";
import { type Feed, FeedSet } from "../../wire/feed-set.js";

/** Gives the way to start a feed, which gives the way to stop it. All feeds share one listener, while there are any. */
export function sharedFeeds(engine: Engine): (symbol: string, feed: Feed) => () => void {
  let feeds: FeedSet | undefined;
  let [made, open] = [0, 0];
  return (symbol, feed) => {
    const key = String(++made);
    open++;
    feeds ??= new FeedSet(engine);
    feeds.add(key, symbol, feed);
    return () => {
      feeds?.delete(key);
      if (--open > 0) return;
      feeds?.close();
      feeds = undefined;
    };
  };
}
