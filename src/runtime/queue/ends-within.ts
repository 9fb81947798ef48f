/** Whether the work ends in time. It rejects if the work does so in time, and else leaves it running. */
export function endsWithin(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds, false);
    void work.then(() => resolve(true), reject).finally(() => clearTimeout(timer));
  });
}
