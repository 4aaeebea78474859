// SPDX-License-Identifier: MIT
/*
 * Limits on the system memory behind buffers, which cannot be swapped out. Anyone
 * can open more files, so there is a limit on all clients together too.
 */

#include <linux/mm.h>
#include <linux/moduleparam.h>
#include <linux/sizes.h>

#include <drm/drm_print.h>

#include "mipless_sched.h"

static unsigned int mipless_client_mb;
module_param_named(client_mb, mipless_client_mb, uint, 0644);
MODULE_PARM_DESC(client_mb, "MiB of buffers for one open file (default: 0, half of RAM)");

static unsigned int mipless_total_mb;
module_param_named(total_mb, mipless_total_mb, uint, 0644);
MODULE_PARM_DESC(total_mb, "MiB of buffers for all files (default: 0, three quarters of RAM)");

/* Guards the total, which spans all cards, and every struct mipless_quota. */
static DEFINE_SPINLOCK(mipless_quota_lock);
static unsigned long mipless_total_pages;

static u64 mipless_quota_pages(unsigned int mb, unsigned int quarters_of_ram)
{
	return mb ? (u64)mb * (SZ_1M / PAGE_SIZE) : totalram_pages() / 4 * quarters_of_ram;
}

u64 mipless_quota_client_bytes(void)
{
	return mipless_quota_pages(READ_ONCE(mipless_client_mb), 2) << PAGE_SHIFT;
}

/* The charge holds a reference to the client, as a buffer can outlive its file. */
int mipless_quota_charge(struct mipless_client *client, size_t size)
{
	struct mipless_quota *quota = &client->quota;
	unsigned long pages = PFN_UP(size);
	const char *limit = NULL;

	spin_lock(&mipless_quota_lock);
	if (quota->bos >= MIPLESS_MAX_CLIENT_BOS) {
		limit = "the number of buffers";
	} else if (quota->pages + pages > mipless_quota_client_bytes() >> PAGE_SHIFT) {
		limit = "client_mb";
	} else if (mipless_total_pages + pages >
		   mipless_quota_pages(READ_ONCE(mipless_total_mb), 3)) {
		limit = "total_mb";
	} else {
		quota->bos++;
		quota->pages += pages;
		mipless_total_pages += pages;
	}
	spin_unlock(&mipless_quota_lock);

	if (limit) {
		DRM_DEBUG_DRIVER("buffer of %zu bytes refused: past %s\n", size, limit);
		return -EDQUOT;
	}
	kref_get(&client->refcount);

	return 0;
}

void mipless_quota_refund(struct mipless_client *client, size_t size)
{
	spin_lock(&mipless_quota_lock);
	client->quota.bos--;
	client->quota.pages -= PFN_UP(size);
	mipless_total_pages -= PFN_UP(size);
	spin_unlock(&mipless_quota_lock);

	mipless_client_put(client);
}
