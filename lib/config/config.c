#include "config/keys.h"

#include "base/file.h"
#include "base/text.h"

#include <errno.h>
#include <pwd.h>
#include <stdlib.h>
#include <unistd.h>

#define CONFIG_LIMIT ((size_t)1 << 20)

struct config *config_new(void)
{
	struct config *config = memory_new(1, sizeof(*config));

	for (const struct section *section = config_sections; section->name; section++)
		if (!section->named)
			section_init(section, (char *)config + section->offset);
	return config;
}

struct site_config *config_add_site(struct config *config, const char *name)
{
	config->sites = memory_grow(config->sites, config->site_count, sizeof(*config->sites));

	struct site_config *site = &config->sites[config->site_count++];
	site->name = string_copy(name);
	section_init(section_find("site"), site);
	return site;
}

struct source_config *config_add_source(struct config *config, const char *name)
{
	config->sources = memory_grow(config->sources, config->source_count, sizeof(*config->sources));

	struct source_config *source = &config->sources[config->source_count++];
	source->name = string_copy(name);
	section_init(section_find("source"), source);
	return source;
}

static const char *variable(const char *name)
{
	const char *value = getenv(name);

	return value && *value ? value : NULL;
}

static bool add_environment_site(struct config *config, struct error *err)
{
	if (config->site_count || config->forward.endpoint.url || !variable("JF_URL"))
		return true;

	struct site_config *site = config_add_site(config, "main");
	site->from_environment = true;
	site->endpoint.url = string_copy(variable("JF_URL"));
	site->user = string_copy(variable("JF_USER"));
	return config_check(config, err) || error_prefix(err, "JF_URL");
}

static char *default_state_dir(void)
{
	const char *state = variable("XDG_STATE_HOME");
	const char *home = variable("HOME");

	if (geteuid() == 0)
		return string_copy(CONFIG_SYSTEM_STATE_DIR);
	if (state && state[0] == '/')
		return string_format("%s/jfrog-offboard", state);
	if (!home) {
		const struct passwd *account = getpwuid(geteuid());

		home = account ? account->pw_dir : "";
	}
	return string_format("%s/.local/state/jfrog-offboard", home);
}

bool config_load(const char *path, struct config **config, struct error *err)
{
	AUTO_CONFIG struct config *loaded = NULL;
	AUTO_FREE char *text = NULL;

	if (!path && (access(CONFIG_DEFAULT_PATH, F_OK) == 0 || errno != ENOENT))
		path = CONFIG_DEFAULT_PATH;
	if (!path)
		loaded = config_new();
	else if (!file_read_text(path, FILE_TRUSTED, CONFIG_LIMIT, &text, err) ||
	         !config_parse(text, path, &loaded, err))
		return false;
	if (!add_environment_site(loaded, err))
		return false;
	if (!loaded->state_dir)
		loaded->state_dir = default_state_dir();
	*config = memory_take(&loaded);
	return true;
}

void config_free(struct config **slot)
{
	struct config *config = memory_take(slot);

	if (!config)
		return;
	for (size_t i = 0; i < config->site_count; i++) {
		section_clear(section_find("site"), &config->sites[i]);
		free(config->sites[i].name);
	}
	for (size_t i = 0; i < config->source_count; i++) {
		section_clear(section_find("source"), &config->sources[i]);
		free(config->sources[i].name);
	}
	for (const struct section *section = config_sections; section->name; section++)
		if (!section->named)
			section_clear(section, (char *)config + section->offset);
	free(config->sites);
	free(config->sources);
	free(config->path);
	free(config);
}

const struct site_config *config_site(const struct config *config, const char *name)
{
	for (size_t i = 0; i < config->site_count; i++)
		if (text_equal(config->sites[i].name, name))
			return &config->sites[i];
	return NULL;
}

const struct source_config *config_source(const struct config *config, const char *name)
{
	for (size_t i = 0; i < config->source_count; i++)
		if (text_equal(config->sources[i].name, name))
			return &config->sources[i];
	return NULL;
}
