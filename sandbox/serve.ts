// npm run sandbox
import { serveSandbox } from "./server";

// Not the port of the HTTPS server for desktop Excel, so that both can run.
const USUAL_PORT = 3100;

serveSandbox(Number(process.env.PORT ?? USUAL_PORT))
  .catch((error) => (error.code === "EADDRINUSE" ? serveSandbox() : Promise.reject(error)))
  .then(
    ({ url }) => console.log(`\nThe sandbox is ready: open ${url} in a browser. Ctrl+C stops it.`),
    (error) => {
      console.error(error.message);
      process.exitCode = 1;
    },
  );
