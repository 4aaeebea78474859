/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_QUOTA_H
#define MIPLESS_QUOTA_H

#include <linux/types.h>

#define MIPLESS_MAX_CLIENT_BOS	16384

struct mipless_client;

/**
 * struct mipless_quota - the buffers that a client made and that still exist
 * @pages: their size
 * @bos: their number
 */
struct mipless_quota {
	unsigned long pages;
	unsigned int bos;
};

u64 mipless_quota_client_bytes(void);
int mipless_quota_charge(struct mipless_client *client, size_t size);
void mipless_quota_refund(struct mipless_client *client, size_t size);

#endif
