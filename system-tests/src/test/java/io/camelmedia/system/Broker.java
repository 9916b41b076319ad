package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.peers.KafkaServer;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A real Kafka broker in a process of its own, with a client. */
final class Broker implements AutoCloseable {
    private final KafkaServer server;

    Broker(Path folder, String... settings) throws Exception {
        server = new KafkaServer(Peers.root(), folder, settings);
    }

    String address() {
        return server.address();
    }

    void create(String... topics) throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", address()))) {
            admin.createTopics(Stream.of(topics)
                            .map(topic -> new NewTopic(topic, 2, (short) 1))
                            .toList())
                    .all()
                    .get();
        }
    }

    void kill() throws Exception {
        server.kill();
    }

    /** Sends messages to a topic's first partition, with a header that must be ignored. */
    void send(String topic, String... messages) throws Exception {
        try (KafkaProducer<String, String> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", address()), new StringSerializer(), new StringSerializer())) {
            for (String message : messages) {
                ProducerRecord<String, String> record = new ProducerRecord<>(topic, 0, null, message);
                record.headers().add("kafka.OVERRIDE_TOPIC", "elsewhere".getBytes(UTF_8));
                producer.send(record).get();
            }
        }
    }

    /** Returns the offset that the group of a topic's name has committed in its first partition. */
    long committed(String topic) throws Exception {
        OffsetAndMetadata offset = offset(topic);
        return offset == null ? 0 : offset.offset();
    }

    /** Leaves the group of a topic's name at the first message, with this metadata. */
    void commit(String topic, String metadata) throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", address()))) {
            admin.alterConsumerGroupOffsets(
                            topic, Map.of(new TopicPartition(topic, 0), new OffsetAndMetadata(0, metadata)))
                    .all()
                    .get();
        }
    }

    OffsetAndMetadata offset(String topic) throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", address()))) {
            return admin.listConsumerGroupOffsets(topic)
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .get(new TopicPartition(topic, 0));
        }
    }

    /** Waits until a topic has so many messages with this text, and returns them. */
    List<ConsumerRecord<String, String>> await(String topic, String text, int count) {
        List<ConsumerRecord<String, String>> records = new ArrayList<>();
        try (KafkaConsumer<String, String> consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", address(), "auto.offset.reset", "earliest"),
                new StringDeserializer(),
                new StringDeserializer())) {
            consumer.assign(List.of(new TopicPartition(topic, 0), new TopicPartition(topic, 1)));
            Live.until(() -> {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
                records.removeIf(record -> !record.value().contains(text));
                assertThat(records).hasSizeGreaterThanOrEqualTo(count);
            });
        }
        return records;
    }

    @Override
    public void close() {
        server.close();
    }
}
