// One hash for each channel. One sample in 16 has an end of the signed or the unsigned range.
uvec4 hash(ivec2 pixel, int layer, int number, int seed) {
    uint h = uint(pixel.x) * 0x9E3779B1u + uint(pixel.y) * 0x85EBCA77u + uint(layer) * 0xC2B2AE3Du
        + uint(number) * 0x27D4EB2Fu + uint(seed) * 0x7FEB352Du;
    h = (h ^ h >> 15u) * 0x2C1B3C6Du;
    h = (h ^ h >> 12u) * 0x297A2D39u;
    h ^= h >> 15u;
    uint end = (h >> 4u & 1u) * 0x7FFFFFFFu + (h >> 5u << 31u);
    return (h & 15u) == 0u ? uvec4(end) : h * uvec4(1u, 0x165667B1u, 0x9E3779B1u, 0x85EBCA77u);
}

// A channel of no bits is one.
uvec4 upattern(uvec4 h, ivec4 bits, int kind) {
    uvec4 has = uvec4(min(bits, 1));
    return (h >> uvec4(32 - max(bits, 1))) * has + 1u - has;
}

ivec4 ipattern(uvec4 h, ivec4 bits, int kind) {
    ivec4 has = min(bits, 1);
    return (ivec4(h) >> (32 - max(bits, 1))) * has + 1 - has;
}

// `kind` is 0 for unsigned normalized, 1 for signed normalized and 2 for floating-point.
vec4 pattern(uvec4 h, ivec4 bits, int kind) {
    vec4 count = kind == 0 ? vec4(upattern(h, bits, 0)) : vec4(ipattern(h, bits, 0));
    vec4 steps = vec4((ivec4(1) << clamp(bits - kind, 1, 16)) - 1);
    vec4 value = clamp((count + 0.25 * min(abs(count), 1.0)) * (1.0 / steps), -1.0, 1.0);
    if (kind == 2) {
        uint bias = bits.x == 32 ? 127u : 15u;
        uvec4 mantissa = uvec4(bits.x == 32 ? ivec4(23) : clamp(bits - 5, 0, 10));
        uvec4 exponent = clamp(h >> 23u & 2u * bias + 1u, 1u, 2u * bias) + 127u - bias;
        uvec4 negative = h & (bits.x >= 16 ? 0x80000000u : 0u);
        value = uintBitsToFloat(negative | exponent << 23u | h << 23u - mantissa & 0x7FFFFFu);
    }
    return mix(value, vec4(1.0), equal(bits, ivec4(0)));
}
