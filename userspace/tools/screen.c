// SPDX-License-Identifier: MIT
/* Showing a target through KMS. Closing the device gives the screen back to the console. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "tool.h"

#define FLIP_TIMEOUT_MS 10000

struct screen {
	int device_fd;
	int fd;			/* the primary node; may be @device_fd */
	uint32_t connector;
	uint32_t crtc;
	drmModeModeInfo mode;
	struct mipless_target *blank;
};

static int kms_failure(const char *action)
{
	if (errno == EACCES || errno == EPERM)
		return fail("--show: cannot %s: %s; %s", action, strerror(errno),
			    "join the video group and leave any display server");
	return fail("--show: cannot %s: %s", action, strerror(errno));
}

static int open_primary(struct screen *screen)
{
	char *node;

	screen->fd = screen->device_fd;
	if (drmGetNodeTypeFromFd(screen->fd) == DRM_NODE_PRIMARY)
		return 0;

	node = drmGetPrimaryDeviceNameFromFd(screen->device_fd);
	screen->fd = node ? open(node, O_RDWR | O_CLOEXEC) : -1;
	free(node);
	return screen->fd < 0 ? kms_failure("open the card's primary node") : 0;
}

/* Returns whether the search is over. */
typedef bool mode_visitor(const drmModeModeInfo *mode, void *data);

/* Leaves in @screen the mode at which @visit stopped, or one with no width. */
static int search_modes(struct screen *screen, mode_visitor *visit, void *data)
{
	drmModeRes *resources = drmModeGetResources(screen->fd);
	bool found = false;

	if (!resources)
		return kms_failure("list the card's outputs");

	/* The driver uses one CRTC a card. */
	for (int i = 0; resources->count_crtcs && i < resources->count_connectors && !found; i++) {
		drmModeConnector *connector = drmModeGetConnector(screen->fd,
								  resources->connectors[i]);

		screen->crtc = resources->crtcs[0];
		screen->connector = resources->connectors[i];
		for (int j = 0; connector && j < connector->count_modes && !found; j++) {
			found = visit(&connector->modes[j], data);
			if (found)
				screen->mode = connector->modes[j];
		}
		drmModeFreeConnector(connector);
	}
	drmModeFreeResources(resources);

	return 0;
}

struct size_search {
	const struct mipless_scanout *scanout;
	char *others;		/* the sizes that were passed over */
};

static bool has_size(const drmModeModeInfo *mode, void *data)
{
	struct size_search *search = data;

	if (mode->hdisplay == search->scanout->width && mode->vdisplay == search->scanout->height)
		return true;
	if (!search->others || !strstr(search->others, mode->name))
		list_append(&search->others, mode->name);
	return false;
}

static int find_output(struct screen *screen, const struct mipless_scanout *scanout)
{
	struct size_search search = { scanout };
	int status = search_modes(screen, has_size, &search);

	if (!status && !screen->mode.hdisplay && !search.others) {
		status = fail("--show: no monitor is connected");
	} else if (!status && !screen->mode.hdisplay) {
		warnx("with --show, --size must be one of %s, not '%ux%u'", search.others,
		      scanout->width, scanout->height);
		status = EXIT_USAGE;
	}
	free(search.others);
	return status;
}

struct fit_search {
	struct mipless_device *device;
	const struct options *options;
	unsigned int flags;
	uint64_t merit;
	drmModeModeInfo best;
};

/* The shape that was asked for comes first, and then the area. */
static bool try_mode(const drmModeModeInfo *mode, void *data)
{
	struct fit_search *search = data;
	const unsigned int width = mode->hdisplay, height = mode->vdisplay;
	const bool same_shape = width * search->options->height == height * search->options->width;
	const uint64_t merit = (uint64_t)same_shape << 32 | (uint64_t)width * height;
	struct mipless_target *target;

	if (merit > search->merit &&
	    !mipless_target_create(search->device, width, height, search->flags, &target)) {
		mipless_target_destroy(target);
		search->merit = merit;
		search->best = *mode;
	}
	return false;
}

static struct screen *screen_create(struct mipless_device *device)
{
	struct screen *screen = xcalloc(1, sizeof(*screen));

	screen->device_fd = mipless_device_info(device)->fd;
	return screen;
}

int screen_refuse_size(struct mipless_device *device, const struct options *options,
		       unsigned int target_flags)
{
	struct fit_search search = { device, options, target_flags };
	struct screen *screen = screen_create(device);
	int status = open_primary(screen) ?: search_modes(screen, try_mode, &search);

	screen_close(screen);
	if (status)
		return status;
	if (!search.merit)
		return fail("--show: the card has too little memory to draw in any mode");
	return fail("the card has too little memory for %ux%u: with --show, %ux%u would fit",
		    options->width, options->height, search.best.hdisplay, search.best.vdisplay);
}

static int add_framebuffer(const struct screen *screen, const struct mipless_target *target,
			   uint32_t *id)
{
	uint32_t handles[4] = { }, pitches[4] = { }, offsets[4] = { };
	struct mipless_scanout scanout;

	mipless_target_scanout(target, &scanout);
	handles[0] = scanout.handle;
	pitches[0] = scanout.pitch;

	if (screen->fd != screen->device_fd) {
		int shared, error;

		if (drmPrimeHandleToFD(screen->device_fd, scanout.handle, DRM_CLOEXEC, &shared))
			return kms_failure("export the picture");
		error = drmPrimeFDToHandle(screen->fd, shared, &handles[0]);
		close(shared);
		if (error)
			return kms_failure("import the picture");
	}
	if (drmModeAddFB2(screen->fd, scanout.width, scanout.height, scanout.fourcc, handles,
			  pitches, offsets, id, 0))
		return kms_failure("make a framebuffer");
	return 0;
}

static int present(const struct screen *screen, uint32_t framebuffer)
{
	struct pollfd event = { .fd = screen->fd, .events = POLLIN };
	drmEventContext context = { .version = 2 };

	if (drmModePageFlip(screen->fd, screen->crtc, framebuffer, DRM_MODE_PAGE_FLIP_EVENT, NULL))
		return kms_failure("flip to the picture");
	if (poll(&event, 1, FLIP_TIMEOUT_MS) != 1 || drmHandleEvent(screen->fd, &context))
		return fail("--show: the page flip did not complete");
	return 0;
}

int screen_show(struct screen **result, struct mipless_device *device,
		struct mipless_target *picture, unsigned int target_flags)
{
	struct screen *screen = screen_create(device);
	struct mipless_scanout scanout;
	uint32_t blank_id = 0, picture_id = 0;
	int status;

	*result = screen;
	mipless_target_scanout(picture, &scanout);

	/* The mode starts on a new, so black, buffer, which hides the monitor settling. */
	status = open_primary(screen) ?: find_output(screen, &scanout) ?:
		 check(mipless_target_create(device, scanout.width, scanout.height, target_flags,
					     &screen->blank)) ?:
		 add_framebuffer(screen, screen->blank, &blank_id) ?:
		 add_framebuffer(screen, picture, &picture_id);
	if (status)
		return status;

	if (drmModeSetCrtc(screen->fd, screen->crtc, blank_id, 0, 0, &screen->connector, 1,
			   &screen->mode))
		return kms_failure("set the mode");
	return present(screen, picture_id);
}

void screen_hold(const struct screen *screen, double seconds)
{
	const struct timespec timeout = { seconds, fmod(seconds, 1) * 1e9 };
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);

	printf("on screen: %ux%u at %u Hz\n", screen->mode.hdisplay, screen->mode.vdisplay,
	       screen->mode.vrefresh);
	fflush(stdout);
	sigtimedwait(&signals, NULL, seconds < 0 ? NULL : &timeout);
}

void screen_close(struct screen *screen)
{
	if (screen->fd >= 0 && screen->fd != screen->device_fd)
		close(screen->fd);
	mipless_target_destroy(screen->blank);
	free(screen);
}
