// Reads the two forms that frames.py writes. Both give frames with `operations` and the `paths` that those name.

function readFrame(sent) {
  const { data } = sent;
  const count = data.byteLength / 9;
  const bytes = data.buffer.slice(data.byteOffset, data.byteOffset + data.byteLength); // aligned
  const paths = { xy: new Float32Array(bytes, 0, 2 * count), codes: new Uint8Array(bytes, 8 * count) };
  return { ...sent, operations: JSON.parse(sent.operations), paths };
}

async function inflate(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

async function readPack(packed) {
  const bytes = await inflate(packed);
  const start = bytes.indexOf(10) + 1;
  const head = JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)));
  const count = (bytes.length - start) / 9;
  const paths = { xy: new Float32Array(2 * count), codes: bytes.slice(start, start + count) };
  const plane = 2 * count;
  for (const axis of [0, 1]) {
    for (let i = 0, at = start + count + axis * count, sum = 0; i < count; i++, at++) {
      const folded = bytes[at] | (bytes[at + plane] << 8) | (bytes[at + 2 * plane] << 16) | (bytes[at + 3 * plane] << 24);
      sum += (folded >>> 1) ^ -(folded & 1);
      paths.xy[2 * i + axis] = sum / head.scale;
    }
  }
  return head.frames.map((frame) => ({ ...frame, operations: frame.operations.map((i) => head.operations[i]), paths }));
}
