// What every part of the page asks of the browser.

/** The response whose body is this base64 of gzip, unpacked. */
export function unpack(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let place = 0; place < bytes.length; place++) bytes[place] = text.charCodeAt(place);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

export function save(name, lines) {
  const link = document.createElement("a");
  link.download = name;
  link.href = URL.createObjectURL(new Blob(lines, { type: "text/csv" }));
  link.click();
}

export function onPrint(react) {
  addEventListener("beforeprint", () => react(true));
  addEventListener("afterprint", () => react(false));
}

export function fold(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

export function count(number) {
  return number.toLocaleString("en");
}
