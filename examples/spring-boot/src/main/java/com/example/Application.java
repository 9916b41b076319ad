package com.example;

import org.apache.camel.builder.RouteBuilder;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** One route in Java. Camel finds the same in YAML and XML under resources/camel. */
@SpringBootApplication
public class Application extends RouteBuilder {

    public static void main(String[] arguments) {
        SpringApplication.run(Application.class, arguments);
    }

    @Override
    public void configure() {
        from("file:inbox/java?filter=#class:io.camelmedia.ffmpeg.FinishedUploads&moveFailed=.failed")
                .to("ffmpeg:transcode?ladder=auto")
                .to("ffmpeg:package?sink=file:streams")
                .log("published ${header.CamelMediaName}");
    }
}
