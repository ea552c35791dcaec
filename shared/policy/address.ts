import ipaddr from "ipaddr.js";

/** Addresses from `first` to `last` on one number line: all of IPv4, then all of IPv6. */
export interface AddressRange {
  first: bigint;
  last: bigint;
}

export const IPV6_START = 1n << 32n;
const LAST_ADDRESS = IPV6_START + (1n << 128n) - 1n;

/** Four decimal parts without leading zeros: ipaddr.js would also take `10.1`, and read `010.0.0.1` as octal. */
function parseIpv4(text: string): number | undefined {
  const parts = text.split(".");
  const isByte = (part: string): boolean => /^(0|[1-9]\d{0,2})$/.test(part) && Number(part) <= 255;
  if (parts.length !== 4 || !parts.every(isByte)) return undefined;
  return parts.reduce((address, part) => address * 256 + Number(part), 0);
}

export function parseAddress(text: string): bigint | undefined {
  const ipv4 = parseIpv4(text);
  if (ipv4 !== undefined) return BigInt(ipv4);
  if (text.includes("%") || !ipaddr.IPv6.isValid(text)) return undefined;
  if (text.includes(".") && parseIpv4(text.slice(text.lastIndexOf(":") + 1)) === undefined) return undefined;
  return IPV6_START + ipaddr.IPv6.parse(text).parts.reduce((sum, part) => (sum << 16n) + BigInt(part), 0n);
}

function formatAddress(address: bigint): string {
  const [value, length] = address < IPV6_START ? [address, 4] : [address - IPV6_START, 16];
  const bytes = Array.from({ length }, (_, index) => Number((value >> BigInt(8 * (length - 1 - index))) & 255n));
  return ipaddr.fromByteArray(bytes).toString();
}

/** An address, a CIDR block, `*`, or OSS's `192.168.*.*`. */
export function parseNetwork(text: string): AddressRange | undefined {
  if (text === "*") return { first: 0n, last: LAST_ADDRESS };
  const starred = /^((?:\d+\.){0,3})\*(?:\.\*){0,3}$/.exec(text);
  if (starred) {
    const known = (starred[1] as string).split(".").slice(0, -1);
    if (text.split(".").length > 4) return undefined;
    return parseNetwork(`${[...known, 0, 0, 0, 0].slice(0, 4).join(".")}/${known.length * 8}`);
  }
  const [, host = "", prefix] = /^([^/]+)(?:\/(0|[1-9]\d{0,2}))?$/.exec(text) ?? [];
  const address = parseAddress(host);
  if (address === undefined) return undefined;
  const [start, bits] = address < IPV6_START ? [0n, 32] : [IPV6_START, 128];
  const hostBits = BigInt(bits - Number(prefix ?? bits));
  if (hostBits < 0n) return undefined;
  const first = start + (((address - start) >> hostBits) << hostBits);
  return { first, last: first + (1n << hostBits) - 1n };
}

export function inRanges(ranges: AddressRange[], address: bigint): boolean {
  return ranges.some(({ first, last }) => address >= first && address <= last);
}

/** Cuts the whole line into stretches that each lie wholly inside or wholly outside every given range. */
export function stretchesBetween(ranges: AddressRange[]): AddressRange[] {
  const cuts = new Set([0n, IPV6_START, ...ranges.flatMap(({ first, last }) => [first, last + 1n])]);
  cuts.delete(LAST_ADDRESS + 1n);
  const starts = [...cuts].sort((a, b) => (a < b ? -1 : 1));
  return starts.map((first, index) => ({ first, last: (starts[index + 1] ?? LAST_ADDRESS + 1n) - 1n }));
}

/** Addresses set aside for documentation, which make the least misleading examples. */
export const EXAMPLE_ADDRESSES = ["198.51.100.7", "192.0.2.7", "203.0.113.7", "2001:db8::7"];
const EXAMPLE_POINTS = EXAMPLE_ADDRESSES.map((text) => parseAddress(text) as bigint);

export function exampleAddress(ranges: AddressRange[]): string {
  const { first, last } = ranges[0] as AddressRange;
  return formatAddress(EXAMPLE_POINTS.find((point) => inRanges(ranges, point)) ?? (first < last ? first + 1n : first));
}
