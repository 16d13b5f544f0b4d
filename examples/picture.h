/* An RGB picture that saves itself as a PNG, with no dependency. Row 0 is the top. */
#ifndef PICTURE_H
#define PICTURE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int width, height;
    uint32_t *pixels; /* 0xRRGGBB, row after row */
} picture;

/* Exits if there is no memory for it. */
static inline picture picture_new(int width, int height, uint32_t colour) {
    size_t count = (size_t)width * (size_t)height;
    picture image = {width, height, (uint32_t *)malloc(count * sizeof(uint32_t))};
    if (!image.pixels) {
        fputs("no memory for the picture\n", stderr);
        exit(EXIT_FAILURE);
    }
    for (size_t i = 0; i < count; i++) image.pixels[i] = colour;
    return image;
}

static inline void picture_free(picture *image) { free(image->pixels); }

/* Pixels outside the picture are ignored. */
static inline void picture_set(picture *image, int x, int y, uint32_t colour) {
    if (x >= 0 && x < image->width && y >= 0 && y < image->height) {
        image->pixels[(size_t)y * (size_t)image->width + (size_t)x] = colour;
    }
}

static inline void picture_dot(picture *image, int x, int y, int radius, uint32_t colour) {
    for (int dy = -radius; dy <= radius; dy++) {
        for (int dx = -radius; dx <= radius; dx++) {
            if (dx * dx + dy * dy <= radius * radius + radius) {
                picture_set(image, x + dx, y + dy, colour);
            }
        }
    }
}

static inline void picture_line(picture *image, int x0, int y0, int x1, int y1, uint32_t colour) {
    int steps = abs(x1 - x0) > abs(y1 - y0) ? abs(x1 - x0) : abs(y1 - y0);
    for (int step = 0; step <= steps; step++) {
        double t = steps ? (double)step / steps : 0;
        picture_set(image, (int)(x0 + t * (x1 - x0) + 0.5), (int)(y0 + t * (y1 - y0) + 0.5),
                    colour);
    }
}

/* The rest writes the PNG: each row as its difference from the one above, deflated with the fixed
 * Huffman codes and runs of one byte as the only matches (RFC 1951). */

typedef struct {
    uint8_t *bytes; /* zeroed */
    size_t bit_count;
} png_stream;

static inline void png_bits(png_stream *stream, unsigned value, int count, bool high_first) {
    for (int i = 0; i < count; i++, stream->bit_count++) {
        unsigned bit = value >> (high_first ? count - 1 - i : i) & 1;
        stream->bytes[stream->bit_count / 8] |= (uint8_t)(bit << stream->bit_count % 8);
    }
}

static inline void png_symbol(png_stream *stream, unsigned symbol) {
    if (symbol < 144)
        png_bits(stream, 0x30 + symbol, 8, true);
    else if (symbol < 256)
        png_bits(stream, 0x190 + symbol - 144, 9, true);
    else if (symbol < 280)
        png_bits(stream, symbol - 256, 7, true);
    else
        png_bits(stream, 0xc0 + symbol - 280, 8, true);
}

/* Repeats the last byte 3 to 257 times. */
static inline void png_repeat(png_stream *stream, unsigned length) {
    int extra = 0;
    while ((length - 3) >> extra >= 8) extra++;
    png_symbol(stream, 257 + 4 * (unsigned)extra + ((length - 3) >> extra));
    png_bits(stream, length - 3, extra, false);
    png_bits(stream, 0, 5, true);
}

static inline void png_u32(uint8_t *bytes, uint32_t value) {
    for (int i = 0; i < 4; i++) bytes[i] = (uint8_t)(value >> (24 - 8 * i));
}

/* Returns the bytes written to `out`, which is zeroed and holds 2 * size + 16. */
static inline size_t png_compress(const uint8_t *data, size_t size, uint8_t *out) {
    png_stream stream = {out, 0};
    png_bits(&stream, 0x0178, 16, false); /* zlib's header */
    png_bits(&stream, 3, 3, false);       /* the last block, with fixed codes */
    for (size_t i = 0; i < size;) {
        unsigned run = 0;
        while (i > 0 && run < 257 && i + run < size && data[i + run] == data[i - 1]) run++;
        if (run >= 3)
            png_repeat(&stream, run);
        else
            png_symbol(&stream, data[i]);
        i += run >= 3 ? run : 1;
    }
    png_symbol(&stream, 256);
    uint32_t sum = 1, sum_of_sums = 0;
    for (size_t i = 0; i < size; i++) {
        sum = (sum + data[i]) % 65521;
        sum_of_sums = (sum_of_sums + sum) % 65521;
    }
    size_t length = (stream.bit_count + 7) / 8;
    png_u32(out + length, sum_of_sums << 16 | sum);
    return length + 4;
}

static inline void png_chunk(FILE *file, const char *type, const uint8_t *data, size_t size) {
    uint8_t head[8], tail[4];
    png_u32(head, (uint32_t)size);
    memcpy(head + 4, type, 4);
    uint32_t crc = 0xffffffff;
    for (size_t i = 0; i < 4 + size; i++) {
        crc ^= i < 4 ? head[4 + i] : data[i - 4];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    png_u32(tail, ~crc);
    fwrite(head, 1, sizeof head, file);
    fwrite(data, 1, size, file);
    fwrite(tail, 1, sizeof tail, file);
}

/* Whether the file was written; if not, it says why on stderr. */
static inline bool picture_save(const picture *image, const char *path) {
    size_t width = (size_t)image->width, height = (size_t)image->height;
    size_t size = (1 + 3 * width) * height;
    uint8_t *rows = (uint8_t *)calloc(3 * size + 16, 1);
    FILE *file = rows ? fopen(path, "wb") : NULL;
    bool saved = false;
    if (file) {
        uint8_t *next = rows, header[13] = {0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0};
        for (size_t i = 0; i < width * height; i++) {
            uint32_t here = image->pixels[i], above = i < width ? 0 : image->pixels[i - width];
            if (i % width == 0) *next++ = 2; /* the filter "Up" */
            for (int shift = 16; shift >= 0; shift -= 8) {
                *next++ = (uint8_t)((here >> shift) - (above >> shift));
            }
        }
        png_u32(header, (uint32_t)width);
        png_u32(header + 4, (uint32_t)height);
        fputs("\x89PNG\r\n\x1a\n", file);
        png_chunk(file, "IHDR", header, sizeof header);
        png_chunk(file, "IDAT", rows + size, png_compress(rows, size, rows + size));
        png_chunk(file, "IEND", header, 0);
        saved = !ferror(file);
        saved = fclose(file) == 0 && saved;
    }
    if (!saved) perror(path);
    free(rows);
    return saved;
}

#endif
