package io.camelmedia.ffmpeg.internal.monitor;

import io.camelmedia.internal.base.job.Resources;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.TreeMap;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts statistics in the platform's MBean server. */
public final class Beans {
    private static final Logger LOG = LoggerFactory.getLogger(Beans.class);

    private Beans() {}

    /** Registers a bean until the resources are closed. */
    public static void register(Object bean, String type, Map<String, String> keys, Resources until) {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        StringBuilder text = new StringBuilder("io.camelmedia:type=" + type);
        new TreeMap<>(keys)
                .forEach(
                        (key, value) -> text.append(',').append(key).append('=').append(ObjectName.quote(value)));
        try {
            ObjectName name = new ObjectName(text.toString());
            server.registerMBean(bean, name);
            until.own(() -> server.unregisterMBean(name));
        } catch (JMException e) {
            LOG.warn("The statistics {} are not in JMX: {}", text, e.toString());
        }
    }
}
