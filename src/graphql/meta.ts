import {
  GraphQLBoolean,
  type GraphQLFieldConfig,
  GraphQLInt,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLString,
} from "graphql";
import type { BlockHeader } from "../chain/rpc";
import { blockArgument } from "./inputs";
import { SCALARS } from "./scalars";
import type { Context } from "./session";

/** What the index does not hold of a block is read from the node, and only when it is asked for. */
interface Block {
  number: number;
  timestamp?: number;
  header(): Promise<BlockHeader>;
}

const blockType = new GraphQLObjectType<Block>({
  name: "_Block_",
  fields: {
    number: { type: new GraphQLNonNull(GraphQLInt) },
    timestamp: {
      type: GraphQLInt,
      resolve: async (block) => block.timestamp ?? (await block.header()).timestamp,
    },
    hash: { type: SCALARS.Bytes, resolve: async (block) => (await block.header()).hash },
    parentHash: { type: SCALARS.Bytes, resolve: async (block) => (await block.header()).parentHash },
  },
});

export const metaField: GraphQLFieldConfig<unknown, Context> = {
  description: "How far the root chain is indexed.",
  type: new GraphQLObjectType({
    name: "_Meta_",
    fields: {
      block: { type: new GraphQLNonNull(blockType) },
      deployment: {
        type: new GraphQLNonNull(GraphQLString),
        description: "Names this index. It changes when the index is built anew.",
      },
      hasIndexingErrors: { type: new GraphQLNonNull(GraphQLBoolean) },
    },
  }),
  args: { block: blockArgument },
  async resolve(_, { block: height }, { reading }) {
    const number = await reading.blockNumberOf(height);
    const position = number === undefined ? await reading.head() : { number };
    return {
      block: { ...position, header: () => reading.header(position.number) },
      deployment: reading.view.schema,
      // No event is ever skipped for an error: the indexer stops at it, and the head shows that.
      hasIndexingErrors: false,
    };
  },
};
