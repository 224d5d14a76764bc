// SPDX-License-Identifier: GPL-2.0-only
/* The device tree node of the one device, as a table of text. */

#include "kernel.h"
#include "ktap.h"

static struct property {
	char name[64];
	char text[128];
} properties[MAX_PROPERTIES];

static struct property *find(const char *name)
{
	for (unsigned int i = 0; i < MAX_PROPERTIES; i++)
		if (!strcmp(properties[i].name, name))
			return &properties[i];

	return NULL;
}

void properties_clear(void)
{
	memset(properties, 0, sizeof(properties));
}

void properties_add(const char *words)
{
	char word[256];
	int len;

	for (; words && sscanf(words, "%255s%n", word, &len) == 1; words += len) {
		bool remove = word[0] == '-';
		char *text = word + remove;
		const char *name = strsep(&text, "=");
		struct property *property = find(name) ?: remove ? NULL : find("");

		if (!property || strscpy(property->name, remove ? "" : name) < 0 ||
		    strscpy(property->text, text ?: "") < 0)
			ktap_bail("cannot %s the property %s", remove ? "remove" : "add", name);
	}
}

const char *property_value(const char *name, unsigned int index)
{
	const struct property *property = find(name);
	static char copy[sizeof(property->text)];
	char *rest = copy;

	if (!property || !property->text[0])
		return NULL;

	strscpy(copy, property->text);
	while (index--)
		strsep(&rest, ",");

	return strsep(&rest, ",");
}

int property_count(const char *name)
{
	int count = 0;

	while (property_value(name, count))
		count++;

	return find(name) ? count : -EINVAL;
}

bool device_property_present(const struct device *dev, const char *name)
{
	return find(name);
}

int device_property_read_u32_array(const struct device *dev, const char *name, u32 *values,
				   size_t count)
{
	if (property_count(name) < (int)count)
		return find(name) ? -EOVERFLOW : -EINVAL;

	for (size_t i = 0; i < count; i++) {
		char *end;
		u32 value = strtoul(property_value(name, i), &end, 0);

		if (*end)
			return -EPROTO;
		values[i] = value;
	}

	return 0;
}

int device_property_read_string(const struct device *dev, const char *name, const char **value)
{
	const struct property *property = find(name);

	if (!property)
		return -EINVAL;
	if (!property->text[0])
		return -ENODATA;
	*value = property->text;

	return 0;
}

int device_property_match_property_string(const struct device *dev, const char *name,
					  const char *const *array, size_t count)
{
	const char *value;
	int ret = device_property_read_string(dev, name, &value);

	if (ret)
		return ret;
	ret = match_string(array, count, value);

	return ret < 0 ? -ENOENT : ret;
}
