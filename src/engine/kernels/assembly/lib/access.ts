// Arrays are bare pointers. These name their element type once.

// @inline
export function at<Element>(array: usize, index: i32): Element {
  return load<Element>(array + usize(index) * sizeof<Element>());
}

// @inline
export function put<Element>(array: usize, index: i32, value: Element): void {
  store<Element>(array + usize(index) * sizeof<Element>(), value);
}

// @inline
export function recordAt<Fields>(records: usize, index: i32): Fields {
  return changetype<Fields>(records + usize(index) * offsetof<Fields>());
}
