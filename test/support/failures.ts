/** The error that a call throws. */
export function failureOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('The call gave an answer.');
}

export const reasonOf = (call) => failureOf(call).reason;
