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

/* Adds the sizes that were passed over to @sizes. */
static bool find_mode(struct screen *screen, const drmModeConnector *connector,
		      const struct mipless_scanout *scanout, char **sizes)
{
	for (int i = 0; i < connector->count_modes; i++) {
		const drmModeModeInfo *mode = &connector->modes[i];

		if (mode->hdisplay == scanout->width && mode->vdisplay == scanout->height) {
			screen->connector = connector->connector_id;
			screen->mode = *mode;
			return true;
		}
		if (!*sizes || !strstr(*sizes, mode->name))
			list_append(sizes, mode->name);
	}
	return false;
}

static int find_output(struct screen *screen, const struct mipless_scanout *scanout)
{
	drmModeRes *resources = drmModeGetResources(screen->fd);
	bool found = false;
	char *sizes = NULL;

	if (!resources)
		return kms_failure("list the card's outputs");

	/* The driver uses one CRTC a card. */
	for (int i = 0; resources->count_crtcs && i < resources->count_connectors && !found; i++) {
		drmModeConnector *connector = drmModeGetConnector(screen->fd,
								  resources->connectors[i]);

		screen->crtc = resources->crtcs[0];
		found = connector && find_mode(screen, connector, scanout, &sizes);
		drmModeFreeConnector(connector);
	}
	drmModeFreeResources(resources);

	if (!found && sizes)
		warnx("with --show, --size must be one of %s, not '%ux%u'", sizes, scanout->width,
		      scanout->height);
	else if (!found)
		return fail("--show: no monitor is connected");
	free(sizes);
	return found ? 0 : EXIT_USAGE;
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
	struct screen *screen = xcalloc(1, sizeof(*screen));
	struct mipless_scanout scanout;
	uint32_t blank_id = 0, picture_id = 0;
	int status;

	*result = screen;
	screen->device_fd = mipless_device_info(device)->fd;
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
