package com.example;

import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/** One route in Java. Camel finds the same in YAML and XML under resources/camel. */
public class Application extends RouteBuilder {

    public static void main(String[] arguments) throws Exception {
        Main main = new Main();
        main.configure().addRoutesBuilder(new Application());
        main.run(arguments);
    }

    @Override
    public void configure() {
        from("file:inbox/java?filter=#class:io.camelmedia.ffmpeg.FinishedUploads&moveFailed=.failed")
                .to("ffmpeg:transcode?ladder=auto")
                .to("ffmpeg:package?sink=file:streams")
                .log("published ${header.CamelMediaName}");
    }
}
