/** Multiplies `product` in place by the polynomial at `factor[offset ..]`, dropping the degrees that do not fit. */
export function multiplyBy(product: Float64Array, factor: ArrayLike<number>, offset = 0): void {
  for (let degree = product.length - 1; degree >= 0; degree--) {
    let total = 0;
    for (let part = 0; part <= degree; part++) total += product[part] * factor[offset + degree - part];
    product[degree] = total;
  }
}

/** Multiplies `product` in place by `1 + weight * x`: one more risk, which may fail or not. */
export function multiplyByRisk(product: Float64Array, weight: number): void {
  for (let degree = product.length - 1; degree > 0; degree--) product[degree] += weight * product[degree - 1];
}
