# Three images from one build. From the repository's root:
#   docker build -f deploy/Dockerfile --target server -t spdbench-server .
#   docker build -f deploy/Dockerfile --target worker -t spdbench-worker .
#   docker build -f deploy/Dockerfile --target worker-cuda -t spdbench-worker-cuda .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS source
WORKDIR /source
COPY . .

FROM source AS build
RUN dotnet publish src/Cli --output /app

# A server never loads libtorch, which is most of the size.
FROM build AS build-server
RUN rm /app/libtorch*.so /app/libLibTorchSharp.so

FROM source AS build-cuda
RUN dotnet publish src/Cli --output /app -p:Torch=cuda

FROM mcr.microsoft.com/dotnet/aspnet:10.0 AS runtime
ENV SPDBENCH_HOME=/home/app/spdbench PATH=/app:$PATH ASPNETCORE_HTTP_PORTS=
USER $APP_UID
RUN mkdir -p $SPDBENCH_HOME
ENTRYPOINT ["spdbench"]

FROM runtime AS server
COPY --from=build-server /app /app
EXPOSE 5080 11111 30000

FROM runtime AS worker
COPY --from=build /app /app

# libtorch brings the CUDA libraries; the NVIDIA container runtime adds the driver.
FROM runtime AS worker-cuda
ENV NVIDIA_VISIBLE_DEVICES=all NVIDIA_DRIVER_CAPABILITIES=compute,utility
COPY --from=build-cuda /app /app
