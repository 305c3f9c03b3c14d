import type { InputFieldMap, InputFieldRef, InputShapeFromFields } from "@pothos/core";
import type { InputFields, Types } from "../schema/core/builder.ts";
import type { Context } from "../schema/core/context.ts";
import { type Action, defineMutation } from "../schema/core/payload.ts";
import { ABOUT_EXPECTED_VERSION } from "../schema/plan/descriptions.ts";
import type { Editor } from "../store/plans/edit.ts";

export function expectedVersionField(t: InputFields): InputFieldRef<Types, number | null | undefined> {
  return t.int({ description: ABOUT_EXPECTED_VERSION });
}

export function editorOf({ services }: Context, expectedVersion: number | null | undefined): Editor {
  return { prisma: services.prisma, isLightOnly: services.isLightOnly, expectedVersion: expectedVersion ?? undefined };
}

interface EditAction<Fields extends InputFieldMap, Result> extends Omit<Action<never, Result>, "run"> {
  input: (t: InputFields) => Fields;
  run: (input: InputShapeFromFields<Fields>, editor: Editor, context: Context) => Promise<Result>;
}

/** Declares a mutation that changes a stored plan, and so also takes an `expectedVersion`. */
export function defineEdit<Fields extends InputFieldMap, Result>(
  name: string,
  action: EditAction<Fields, Result>,
): void {
  defineMutation<InputFieldMap, Result>(name, {
    ...action,
    input: (t) => ({ ...action.input(t), expectedVersion: expectedVersionField(t) }),
    run: (given, context) => {
      const { expectedVersion, ...input } = given as { expectedVersion?: number | null };
      return action.run(input as InputShapeFromFields<Fields>, editorOf(context, expectedVersion), context);
    },
  });
}
